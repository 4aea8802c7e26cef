import { within } from '../platform/clock';
import { CALL_LIMIT } from '../platform/limits';
import type { LifecycleTokens } from '../services/tokens';
import { isFresher, isLive, isToken, type Session, tokensOf, withTokens } from '../session/session';
import type { Attempt } from './attempts';
import type { Context } from './context';
import { revoke } from './revoke';

export type Rung = 'refresh' | 'rememberMe';

export const RUNGS: readonly Rung[] = ['refresh', 'rememberMe'];

/** The rungs that this session has a token for and its back end can use. */
export function rungsOf<U>(context: Context<U>, session: Session<U>, among = RUNGS): Rung[] {
  const backend = context.backendOf(session);
  return among.filter(
    (rung) => backend[rung] && (session[rung] ?? (rung === 'refresh' && backend.cookie)),
  );
}

export function isUnexpired(session: Session, rung: Rung, now: number): boolean {
  return !session[rung] || isLive(session[rung], now);
}

/**
 * Gets `stale` a new access token or ends it, under the lock: adopts what another tab got, else
 * spends the refresh token, then the remember-me token. Resolves with the rungs still untried, and
 * rejects on an outage.
 */
export function climb<U>(
  context: Context<U>,
  stale: Session<U>,
  attempt: Attempt,
  among = RUNGS,
): Promise<readonly Rung[]> {
  const { platform, vault } = context;

  /** The session to work on, unless it has been renewed or replaced. */
  function stillStale(): Session<U> | undefined {
    const session = context.session();
    return session?.id === stale.id && !isFresher(session, stale, platform.now())
      ? session
      : undefined;
  }

  return vault.exclusive(async () => {
    let session = stillStale();
    if (!session || !attempt.awaited()) return among;

    const untried = worthTrying(context, session, among);
    for (let rung = untried.shift(); rung; rung = untried.shift()) {
      try {
        await spend(context, session, rung);
        return untried;
      } catch (error) {
        const rejected = attempt.isRejection(error, rung);
        await vault.sync();
        session = stillStale();
        if (session && rejected) await vault.update({ ...session, [rung]: undefined });
      }
      session = stillStale();
      if (!session) return untried;
    }

    attempt.requireCertainty();
    context.trace?.({ step: 'exhausted', renewable: rungsOf(context, stale).length > 0 });
    await vault.replace('expired');
    return untried;
  });
}

function worthTrying<U>(context: Context<U>, session: Session<U>, among: readonly Rung[]): Rung[] {
  const held = rungsOf(context, session, among);
  const unexpired = held.filter((rung) => isUnexpired(session, rung, context.platform.now()));
  // A clock that jumped looks like expiry, so the server decides before someone is put out.
  const signedIn = context.hub.getState().status === 'authenticated';
  return signedIn ? [...new Set([...unexpired, ...held])] : unexpired;
}

/** Holds the lock until the call ends or the limit passes. A later reply is still stored. */
async function spend<U>(context: Context<U>, spent: Session<U>, rung: Rung): Promise<void> {
  const { platform, vault, services } = context;
  const backend = context.backendOf(spent);
  let late = false;

  async function store(renewed: Session<U>): Promise<void> {
    if (late) await vault.sync();
    const session = context.session();
    // Where a later renewal has won, these tokens are dropped: revoking would end that one too.
    if (session?.grant === spent.grant) await vault.update({ ...renewed, user: session?.user });
    if (context.session()?.id !== spent.id) void revoke(context, renewed, 'discarded');
  }

  async function receive(reply: LifecycleTokens): Promise<void> {
    try {
      await store(withTokens(spent, reply, backend, platform));
    } catch (error) {
      // The server has rotated, however broken the rest of its reply is.
      const rotated = RUNGS.map(
        (kind) => [kind, { token: reply?.[`${kind}Token`] }] as const,
      ).filter(([, { token }]) => isToken(token));
      if (rotated.length && !backend.cookie)
        await store({ ...spent, ...Object.fromEntries(rotated) });
      throw error;
    }
  }

  const call = services.call(backend, () => backend[rung]!(tokensOf(spent)));
  await within(platform, CALL_LIMIT, call.then(receive)).finally(() => (late = true));
}
