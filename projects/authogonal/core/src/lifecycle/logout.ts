import { within } from '../platform/clock';
import { STORAGE_LIMIT } from '../platform/limits';
import type { LogoutReason } from '../services/services';
import type { Asker } from '../state/event-hub';
import { LOGOUT_REQUESTED, LOGOUT_SUCCEEDED } from '../state/events';
import type { Context } from './context';
import type { Keeper } from './keeper';
import type { Login } from './login';
import { revoke } from './revoke';

/** Ends the session in every tab without waiting for the lock, then gives the server a moment. */
export async function logout<U>(
  context: Context<U>,
  keeper: Keeper<U>,
  login: Login,
  reason: LogoutReason,
  asker: Asker,
): Promise<void> {
  const { hub } = context;
  const erasing = context.vault.replace(reason);
  hub.batch(() => {
    login.cancel();
    keeper.reconcile(() => hub.emit({ type: LOGOUT_REQUESTED, reason }, asker));
  });

  const revoking = (await erasing).map((session) => revoke(context, session, reason));
  await within(context.platform, STORAGE_LIMIT, Promise.all(revoking)).catch(() => undefined);
  hub.emit({ type: LOGOUT_SUCCEEDED, reason }, asker);
}
