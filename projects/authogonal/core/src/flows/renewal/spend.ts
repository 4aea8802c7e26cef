import { admit } from '../../login/admit';
import { askFeatures, type Context } from '../../login/context';
import type { SendRenewal } from '../../login/feature';
import { warnOfLifetime } from '../../login/lifetime-check';
import type { Login } from '../../login/login';
import { within } from '../../platform/clock';
import type { Transaction } from '../../record/record-store';
import { type RenewalToken, rotatedTokensIn } from '../../record/renewal-tokens';
import { hasSameTokens, type Session, tokensOf, withTokens } from '../../record/session';
import { markSpent } from '../../record/spent-mark';
import { userPartOf } from '../../record/user-part';
import type { LifecycleTokens } from '../../services/tokens';

/**
 * Trades one token for new ones, and stores them. It returns when the call ends or the limit passes.
 * A later reply is still stored, since its tokens are the only good ones.
 */
export async function spend<U>(
  context: Context<U>,
  login: Login<U>,
  tx: Transaction<U>,
  kind: RenewalToken,
): Promise<void> {
  const { platform, store, services, logouts, spending } = context;
  const { backend } = login;
  const spent = login.session!;
  let isLate = false;

  async function keep(renewed: Session<U>): Promise<void> {
    if (isLate) await store.sync();
    // Where a later renewal has won, these tokens are dropped: revoking would end that one too.
    if (login.session && !hasSameTokens(login.session, spent)) return;
    const change = (latest: Session<U>): Session<U> => ({ ...renewed, ...userPartOf(latest) });
    if (await admit(context, login, { source: 'renewal', change }, tx)) return;
    if (hasSameTokens(store.record.session, renewed)) return;
    markSpent(platform.flags, spent);
    void logouts.add(renewed, 'discarded')?.send();
  }

  async function receive(reply: LifecycleTokens): Promise<void> {
    try {
      warnOfLifetime(context, reply);
      await keep(withTokens(spent, reply, backend, platform));
    } catch (error) {
      // The server has rotated, however broken the rest of its reply is.
      const rotated = rotatedTokensIn(reply, backend);
      if (rotated) await keep({ ...spent, ...rotated });
      throw error;
    }
  }

  async function call(): Promise<void> {
    // The reply to a call that had given up the lock may just have come.
    if (!hasSameTokens(login.session, spent)) return;
    const send: SendRenewal = () => services.renew(backend, kind, tokensOf(spent));
    const carried = askFeatures(context, (feature) => feature.aroundRenewal?.(login, send));
    await receive(await (carried ?? send()));
  }

  try {
    await within(platform, spending.lockLimit, spending.once(backend.name, call));
  } finally {
    isLate = true;
  }
}
