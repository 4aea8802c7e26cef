import type { AuthErrorInfo } from '../errors/auth-error';
import {
  LOGOUT_REQUESTED,
  LOGOUT_SUCCEEDED,
  REFRESH_FAILED,
  REFRESH_SUCCEEDED,
  SILENT_LOGIN_FAILED,
  SILENT_LOGIN_SUCCEEDED,
  type SilentLoginActions,
} from '../state/events';
import { type Context, isSignedIn, storedSession } from './context';
import { type Change, decideChange } from './decide-change';
import { scheduleRenewal } from './renewal-timer';

const EXPIRED: AuthErrorInfo = { code: 'session-expired', message: 'Your session has expired.' };

/** Makes the stored session the shown one, and tells listeners what that changed. */
export function reconcile<U>(context: Context<U>): void {
  const { tab, hub } = context;
  const stored = storedSession(context);
  if (tab.disposed || (stored && stored.id === tab.storingSessionId)) return;

  const change = decideChange({
    shown: tab.shown,
    stored,
    ended: context.store.record.ended,
    status: hub.getState().status,
    isRestoring: context.restore.isRunning,
    now: context.platform.now(),
  });
  hub.batch(() => {
    tab.shown = stored;
    report(context, change);
    scheduleRenewal(context);
  });
}

/** As `reconcile`, after a login or logout in this tab, whose own event `announce` sends. */
export function reconcileOwnChange<U>(context: Context<U>, announce: () => void): void {
  if (context.tab.disposed) return;
  context.hub.batch(() => {
    context.tab.shown = storedSession(context);
    switchSession(context, announce);
    scheduleRenewal(context);
  });
}

function report<U>(context: Context<U>, change: Change<U>): void {
  const { hub, restore, renewal } = context;
  switch (change.kind) {
    case 'none':
      return;
    case 'renewed':
      return renewal.finish({ type: REFRESH_SUCCEEDED });
    case 'worth-retrying':
      return restore.hurry();
    case 'signed-in':
      return switchSession(context, () => restore.finish(restored(change.user, change.sessionId)));
    case 'found':
      return switchSession(context);
    case 'expired':
      if (isSignedIn(context)) renewal.finish({ type: REFRESH_FAILED, error: EXPIRED });
      else restore.finish({ type: SILENT_LOGIN_FAILED, error: EXPIRED });
      return switchSession(context);
    case 'logged-out':
      return switchSession(context, () => {
        hub.emit({ type: LOGOUT_REQUESTED, reason: change.reason });
        hub.emit({ type: LOGOUT_SUCCEEDED, reason: change.reason });
      });
  }
}

function switchSession<U>(context: Context<U>, announce?: () => void): void {
  dropOperations(context, announce);
  if (context.tab.shown && !isSignedIn(context)) void context.restore.run();
}

/** Answers whoever waits on the last session. The answers leave the state as `announce` makes it. */
export function dropOperations<U>(context: Context<U>, announce?: () => void): void {
  context.renewal.abandon({ type: REFRESH_FAILED, error: null });
  announce?.();
  const { user, sessionId } = context.hub.getState();
  context.restore.abandon(
    sessionId ? restored(user!, sessionId) : { type: SILENT_LOGIN_FAILED, error: null },
  );
}

export function restored<U>(user: U, sessionId: string): SilentLoginActions<U> {
  return { type: SILENT_LOGIN_SUCCEEDED, user, sessionId };
}
