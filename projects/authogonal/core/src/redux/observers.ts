import {
  LOGIN_REQUESTED,
  LOGOUT_REQUESTED,
  type LogoutActions,
  type LogoutCallback,
  type ManualLoginActions,
  type ManualLoginCallback,
  REFRESH_REQUESTED,
  SILENT_LOGIN_REQUESTED,
  type SilentLoginActions,
  type SilentLoginCallback,
} from '../state/events';

/** Where an operation's events go, such as an RxJS subscriber. */
export interface EventObserver<E> {
  next(event: E): void;
  complete(): void;
}

const OPENING: readonly string[] = [
  LOGIN_REQUESTED,
  SILENT_LOGIN_REQUESTED,
  REFRESH_REQUESTED,
  LOGOUT_REQUESTED,
];

/** An operation is one opening event and one outcome, so the outcome completes the observer. */
function forwardTo<E extends { type: string }>(observer: EventObserver<E>): (event: E) => void {
  return (event) => {
    observer.next(event);
    if (!OPENING.includes(event.type)) observer.complete();
  };
}

/** Passes a login's events to an observer, and completes it after the outcome. */
export function observerToManualLoginCallback<U>(
  observer: EventObserver<ManualLoginActions<U>>,
): ManualLoginCallback<U> {
  return forwardTo(observer);
}

/** Passes a start-up's or a renewal's events to an observer, and completes it after the outcome. */
export function observerToSilentLoginCallback<U>(
  observer: EventObserver<SilentLoginActions<U>>,
): SilentLoginCallback<U> {
  return forwardTo(observer);
}

/** Passes a logout's events to an observer, and completes it after the outcome. */
export function observerToLogoutCallback(observer: EventObserver<LogoutActions>): LogoutCallback {
  return forwardTo(observer);
}
