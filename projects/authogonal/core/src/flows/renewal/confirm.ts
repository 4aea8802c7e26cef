import { AuthRejection } from '../../errors/auth-error';
import { admit } from '../../login/admit';
import { askForUser } from '../../login/ask-for-user';
import type { Context } from '../../login/context';
import type { Login } from '../../login/login';
import { newId, within } from '../../platform/clock';
import type { Transaction } from '../../record/record-store';
import { hasSameAccess, isLive } from '../../record/session';

/**
 * Stands in for a renewal where there is nothing to renew with: the session goes on if the server
 * still knows its user. One refused request proves little, and servers extend lifetimes.
 */
export async function confirm<U>(
  context: Context<U>,
  login: Login<U>,
  tx: Transaction<U>,
): Promise<void> {
  const { platform, spending } = context;
  const checked = login.session!;
  const answer = await within(platform, spending.lockLimit, askForUser(context, login, checked));
  if (!answer.isFromServer && login.isTokenDead(checked)) throw new AuthRejection();
  await admit(context, login, answer, tx);

  const { session } = login;
  if (!session || !hasSameAccess(session, checked)) return;
  // A new id for the same token tells every tab that it is good. A lifetime that it has outlived is unknown.
  const token = session.access?.token ?? '';
  const { expiresAt, mayExpireAt = Infinity } = session.access ?? {};
  const now = platform.now();
  const stillStated = { token, expiresAt, ...(now < mayExpireAt && session.access) };
  const access = isLive(session.access, now) ? stillStated : { token };
  return tx.update({ ...session, access, grant: newId(platform) });
}
