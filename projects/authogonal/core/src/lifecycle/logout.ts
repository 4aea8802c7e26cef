import { within } from '../platform/clock';
import { STORAGE_LIMIT } from '../platform/limits';
import type { LogoutReason } from '../services/services';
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

  // All that must happen comes before the first `await`: the page may be on its way out.
  const erasing = store.replace(reason);
  const revoking = held ? [revokeNow(context, held, reason)] : [];
  hub.batch(() => {
    cancelLogin(context);
    reconcileOwnChange(context, () => hub.emit({ type: LOGOUT_REQUESTED, reason }, caller));
  });

  // The storage or another tab may have had newer tokens than this one, or another session.
  const unknown = (await erasing).filter(({ grant }) => grant !== held?.grant);
  for (const session of unknown) {
    if (session.id === held?.id) markSpent(platform.flags, held);
    revoking.push(revoke(context, session, reason));
  }
  if (unknown.length && !wasShown) reportSessionEnd(context, reason);

  await within(platform, STORAGE_LIMIT, Promise.all(revoking)).catch(() => undefined);
  hub.emit({ type: LOGOUT_SUCCEEDED, reason }, caller);
}
