import type { AuthErrorInfo } from '../errors/auth-error';
import { isSameJson } from '../services/plain-copy';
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
import { endIfCookieLost } from './lost-cookie';
import { scheduleRenewal } from './renewal-timer';
import { reportSessionEnd } from './session-end';

const EXPIRED: AuthErrorInfo = { code: 'session-expired', message: 'Your session has expired.' };

/** Makes the stored session the shown one, and tells listeners what that changed. */
export function reconcile<U>(context: Context<U>): void {
  const { tab, hub } = context;
  const stored = storedSession(context);
  if (tab.disposed || (stored && stored.id === tab.storingSessionId)) return;

  hub.batch(() => {
    if (tab.reauthentication?.followRecord() === 'held') return;
    const hasJustLostCookie = stored?.hasLostCookie && !tab.shown?.hasLostCookie;
    if (hasJustLostCookie) void context.store.exclusive(() => endIfCookieLost(context));
    const change = decideChange({
      shown: tab.shown,
      stored,
      ended: context.store.record.ended,
      status: hub.getState().status,
      isRestoring: context.restore.isRunning,
      now: context.platform.now(),
    });
    showStoredSession(context);
    report(context, change);
    reportUser(context);
    scheduleRenewal(context);
  });
}

/** As `reconcile`, after a login or logout in this tab, whose own event `announce` sends. */
export function reconcileOwnChange<U>(context: Context<U>, announce: () => void): void {
  if (context.tab.disposed) return;
  context.hub.batch(() => {
    context.tab.reauthentication?.followRecord();
    showStoredSession(context);
    switchSession(context, announce);
    scheduleRenewal(context);
  });
}

function showStoredSession<U>(context: Context<U>): void {
  const { tab, store } = context;
  const stored = storedSession(context);
  if (tab.shown && tab.shown.id !== stored?.id) reportSessionEnd(context, store.record.ended);
  tab.shown = stored;
}

/** The user may have changed within the session, in this tab or another. */
function reportUser<U>(context: Context<U>): void {
  const { shown } = context.tab;
  const { sessionId, user } = context.hub.getState();
  if (shown?.id !== sessionId || shown.user === undefined || isSameJson(shown.user, user)) return;
  context.hub.emit(restored(context, shown.user, shown.id));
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
      return switchSession(context, () =>
        restore.finish(restored(context, change.user, change.sessionId)),
      );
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
    sessionId ? restored(context, user!, sessionId) : { type: SILENT_LOGIN_FAILED, error: null },
  );
}

/** A user who has not changed stays the same object, so that nothing renders again. */
export function restored<U>(
  context: Context<U>,
  user: U,
  sessionId: string,
): SilentLoginActions<U> {
  const known = context.hub.getState().user as U;
  return { type: SILENT_LOGIN_SUCCEEDED, user: isSameJson(user, known) ? known : user, sessionId };
}
