import { within } from '../platform/clock';
import { CALL_LIMIT } from '../platform/limits';
import type { LifecycleTokens } from '../services/tokens';
import type { RenewalToken } from '../session/renewal-tokens';
import { isToken, type Session, tokensOf, withTokens } from '../session/session';
import { userPartOf } from '../session/user-part';
import { backendOf, type Context, storedSession } from './context';
import { markSpent } from './logout-marks';
import { revoke } from './revoke';
import { followTokens } from './user';

/**
 * Trades one token for new ones, and stores them. It returns when the call ends or the limit passes,
 * so that the lock is not held for ever. A later reply is still stored.
 */
export async function spend<U>(
  context: Context<U>,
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
    if (session?.grant === spent.grant) await store.update({ ...renewed, ...userPartOf(session) });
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
      const rotated = backend.cookie ? undefined : rotatedTokensIn(reply);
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
