import { within } from '../platform/clock';
import { STORAGE_LIMIT } from '../platform/limits';
import type { LogoutReason } from '../services/services';
import type { Caller } from '../state/event-hub';
import { LOGOUT_REQUESTED, LOGOUT_SUCCEEDED } from '../state/events';
import type { Context } from './context';
import { cancelLogin } from './login';
import { reconcileOwnChange } from './reconcile';
import { revoke } from './revoke';

/** Ends the session in every tab without waiting for the lock, then gives the server a moment. */
export async function logout<U>(
  context: Context<U>,
  reason: LogoutReason,
  caller: Caller,
): Promise<void> {
  const { hub } = context;
  const erasing = context.store.replace(reason);
  hub.batch(() => {
    cancelLogin(context);
    reconcileOwnChange(context, () => hub.emit({ type: LOGOUT_REQUESTED, reason }, caller));
  });

  const revoking = (await erasing).map((session) => revoke(context, session, reason));
  await within(context.platform, STORAGE_LIMIT, Promise.all(revoking)).catch(() => undefined);
  hub.emit({ type: LOGOUT_SUCCEEDED, reason }, caller);
}
