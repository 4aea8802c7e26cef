import { AuthRejection } from '../errors/auth-error';
import { newId, within } from '../platform/clock';
import { CALL_LIMIT } from '../platform/limits';
import { isLive, type Session, withTokens } from '../session/session';
import { backendOf, type Context, isTokenDead, storedSession } from './context';
import { askForUser, keepUser } from './user';

/**
 * Stands in for a renewal where there is nothing to renew with: the session goes on if the server
 * still knows its user. One refused request proves little, and servers extend lifetimes. Needs the lock.
 */
export async function confirm<U>(context: Context<U>, doubted: Session<U>): Promise<void> {
  const { platform, store } = context;
  const answer = await within(platform, CALL_LIMIT, askForUser(context, doubted));
  if (!answer.isFromServer && isTokenDead(context, doubted)) throw new AuthRejection();
  await keepUser(context, answer);

  const session = storedSession(context);
  if (session?.id !== doubted.id || session.grant !== doubted.grant) return;
  if (answer.tokens) {
    return store.update(withTokens(session, answer.tokens, backendOf(context, session), platform));
  }
  // A new grant tells every tab that the token is good. A lifetime that it has outlived is unknown.
  const token = session.access?.token ?? '';
  const access = isLive(session.access, platform.now()) ? session.access : { token };
  return store.update({ ...session, access, grant: newId(platform) });
}
