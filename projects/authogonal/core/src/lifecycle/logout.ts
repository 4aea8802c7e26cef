import { within } from '../platform/clock';
import { STORAGE_LIMIT } from '../platform/limits';
import type { LogoutReason } from '../services/services';
import { cookieSession, type Session } from '../session/session';
import type { Caller } from '../state/event-hub';
import { LOGOUT_REQUESTED, LOGOUT_SUCCEEDED } from '../state/events';
import type { Context } from './context';
import { cancelLogin } from './login';
import { markSpent } from './logout-marks';
import { reconcileOwnChange } from './reconcile';
import { revoke, revokeNow } from './revoke';
import { reportSessionEnd } from './session-end';

/** Ends the session in every tab without waiting for the lock, then gives the server a moment. */
export async function logout<U>(
  context: Context<U>,
  reason: LogoutReason,
  caller: Caller,
): Promise<void> {
  const { hub, platform, store, tab } = context;
  const held = store.record.session;
  const wasShown = !!tab.shown;
  const ending = held ? [held] : possibleCookieSessions(context);

  // All that must happen comes before the first `await`: the page may be on its way out.
  const erasing = store.replace(reason);
  const revoking = ending.map((session) => revokeNow(context, session, reason));
  hub.batch(() => {
    cancelLogin(context);
    reconcileOwnChange(context, () => hub.emit({ type: LOGOUT_REQUESTED, reason }, caller));
  });

  // The storage or another tab may have had newer tokens than this one, or another session.
  const unknown = (await erasing).filter(({ grant }) => grant !== held?.grant);
  for (const session of unknown) {
    if (session.id === held?.id) markSpent(platform.flags, held);
    const isCookieEnded = !held && ending.some(({ backend }) => backend === session.backend);
    if (!isCookieEnded) revoking.push(revoke(context, session, reason));
  }
  if (unknown.length && !wasShown) reportSessionEnd(context, reason);

  await within(platform, STORAGE_LIMIT, Promise.all(revoking)).catch(() => undefined);
  hub.emit({ type: LOGOUT_SUCCEEDED, reason }, caller);
}

/** Until start-up has had its answer, a cookie may hold a session that no record shows. */
function possibleCookieSessions<U>({ backends, hub, platform }: Context<U>): Session<U>[] {
  if (hub.getState().status === 'anonymous') return [];
  return backends.filter(({ cookie }) => cookie).map((backend) => cookieSession(backend, platform));
}
