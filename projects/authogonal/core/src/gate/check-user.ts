import type { Context } from '../login/context';
import { mayEndWithout401 } from '../record/renewal-tokens';
import { hasSameTokens, type Session, tokensOf } from '../record/session';
import { hasUserAtHand } from '../services/backend';

/**
 * Reloads the user after a reply that may show a dead session or a lost role. Requests share the
 * check, and it is rate-limited. Returns the check that is running, if one is.
 */
export function checkUser<U>(
  { tab, restore, renewal }: Context<U>,
  sentWith: Session<U>,
): Promise<void> | undefined {
  const login = tab.active;
  if (!login || login.pause || !hasSameTokens(login.shown, sentWith)) return undefined;
  const { trust, backend } = login;
  const isSuspected = mayEndWithout401(login.shown, backend);
  // A user who is read from the token changes only with the token.
  const isInToken = !isSuspected && hasUserAtHand(backend, tokensOf(sentWith));
  const operation = isInToken ? renewal : restore;

  const isUnderWay = operation.isRunning || !!operation.error;
  if (!isUnderWay && trust.isCoolingDown('user-check')) return undefined;
  if (isSuspected) trust.noteSuspected(sentWith);
  if (isUnderWay) return operation.isRunning ? operation.run() : undefined;
  trust.startCoolDown('user-check');
  return operation.run();
}
