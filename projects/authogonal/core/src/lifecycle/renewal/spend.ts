import { within } from '../../platform/clock';
import { CALL_LIMIT } from '../../platform/limits';
import type { LifecycleTokens } from '../../services/tokens';
import type { Transaction } from '../../session/record-store';
import type { RenewalToken } from '../../session/renewal-tokens';
import { hasSameTokens, isToken, type Session, tokensOf, withTokens } from '../../session/session';
import { userPartOf } from '../../session/user-part';
import { backendOf, type Context, storedSession } from '../context/context';
import { revoke } from '../revocation/revoke';
import { markSpent } from '../revocation/spent-mark';
import { followTokens } from '../user/user';

/**
 * Trades one token for new ones, and stores them. It returns when the call ends or the limit passes,
 * so that the lock is not held for ever. A later reply is still stored, since its tokens are the only good ones.
 */
export async function spend<U>(
  context: Context<U>,
  tx: Transaction<U>,
  spent: Session<U>,
  kind: RenewalToken,
): Promise<void> {
  const { platform, store, services } = context;
  const backend = backendOf(context, spent);
  const { epoch } = store.record;
  let isLate = false;

  async function keep(renewed: Session<U>): Promise<void> {
    if (isLate) await store.sync();
    const session = storedSession(context);
    // Where a later renewal has won, these tokens are dropped: revoking would end that one too.
    if (session && hasSameTokens(session, spent))
      await tx.update({ ...renewed, ...userPartOf(session) });
    // With re-authentication, a new login keeps the id, and only the epoch shows it.
    const isSameLogin = storedSession(context)?.id === spent.id && store.record.epoch === epoch;
    if (isSameLogin) return followTokens(context);
    markSpent(platform.flags, spent);
    void revoke(context, renewed, 'discarded');
  }

  async function receive(reply: LifecycleTokens): Promise<void> {
    try {
      await keep(withTokens(spent, reply, backend, platform));
    } catch (error) {
      // The server has rotated, however broken the rest of its reply is.
      const rotated = backend.cookieSession ? undefined : rotatedTokensIn(reply);
      if (rotated) await keep({ ...spent, ...rotated });
      throw error;
    }
  }

  const call = services.renew(backend, kind, tokensOf(spent));
  try {
    await within(platform, CALL_LIMIT, call.then(receive));
  } finally {
    isLate = true;
  }
}

function rotatedTokensIn(
  reply: Partial<LifecycleTokens> | undefined,
): Pick<Session, RenewalToken> | undefined {
  const { refreshToken, rememberMeToken } = reply ?? {};
  if (!isToken(refreshToken) && !isToken(rememberMeToken)) return undefined;
  return {
    ...(isToken(refreshToken) && { refresh: { token: refreshToken } }),
    ...(isToken(rememberMeToken) && { rememberMe: { token: rememberMeToken } }),
  };
}
