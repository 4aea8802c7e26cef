import type { Transaction } from '../../session/record-store';
import { canRenew } from '../../session/renewal-tokens';
import { hasSameTokens, isFresher, type Session } from '../../session/session';
import { REFRESH_SUCCEEDED } from '../../state/events';
import { scheduleDeadline } from '../changes/deadline-timer';
import { endSession } from '../changes/end-session';
import { settleCookie } from '../changes/reconcile';
import {
  backendOf,
  type Context,
  deadlinesOf,
  isSignedIn,
  storedSession,
} from '../context/context';
import type { Attempt } from '../operation/attempt';
import { confirm } from './confirm';
import { decideRenewal, RENEWAL_METHODS, type RenewalMethod } from './decide-renewal';
import { spend } from './spend';

/** The task of the `renewal` operation. */
export async function renewActiveSession<U>(context: Context<U>, attempt: Attempt): Promise<void> {
  const stale = context.tab.activeSession!;
  await renew(context, stale, attempt);
  // `reconcile` has reported the outcome, unless the new token was over as soon as it came.
  if (attempt.isAwaited && storedSession(context)?.id === stale.id) {
    context.renewal.finish({ type: REFRESH_SUCCEEDED });
    scheduleDeadline(context);
  }
}

/**
 * Gets `stale` a good access token or ends it, under the lock: takes what another tab got, else tries
 * each renewal method. Resolves with those of `allowed` that are still untried, and rejects where
 * nothing is decided yet.
 */
export function renew<U>(
  context: Context<U>,
  stale: Session<U>,
  attempt: Attempt,
  allowed = RENEWAL_METHODS,
): Promise<readonly RenewalMethod[]> {
  const { platform, store } = context;
  const backend = backendOf(context, stale);

  /** The session to work on, unless it has been renewed or replaced. */
  function stillStale(): Session<U> | undefined {
    const session = storedSession(context);
    if (session?.id !== stale.id) return undefined;
    return isFresher(session, stale, platform.now()) ? undefined : session;
  }

  /** The latest of a session, unless it has got other tokens. A login needs no lock to bring those. */
  function withSameTokens(earlier: Session<U>): Session<U> | undefined {
    const session = stillStale();
    return hasSameTokens(session, earlier) ? session : undefined;
  }

  async function succeeds(
    tx: Transaction<U>,
    method: RenewalMethod,
    session: Session<U>,
  ): Promise<boolean> {
    const isToken = method !== 'confirm';
    try {
      await (isToken ? spend(context, tx, session, method) : confirm(context, tx, session));
      return true;
    } catch (error) {
      const consequence = attempt.recordFailure(error, isToken ? method : 'access', backend);
      await store.sync();
      const latest = withSameTokens(session);
      const isErased = isToken && consequence === 'erase-token';
      if (latest && isErased) await tx.update({ ...latest, [method]: undefined });
      return false;
    }
  }

  return store.exclusive(async (tx) => {
    await settleCookie(context, tx);
    let session = stillStale();
    if (!session || !attempt.isAwaited) return allowed;

    const now = platform.now();
    const { end } = deadlinesOf(context, session);
    const facts = { session, backend, isSignedIn: isSignedIn(context), now, endsAt: end.at };
    const worthTrying = decideRenewal(facts).filter((method) => allowed.includes(method));
    for (const [index, method] of worthTrying.entries()) {
      const untried = worthTrying.slice(index + 1);
      if (await succeeds(tx, method, session)) return untried;
      session = withSameTokens(session);
      if (!session) return untried;
    }

    // The old tokens may be dead just because the app has new ones, as after a change of password.
    await context.tab.waitingUpdate?.(tx);
    if (!withSameTokens(session)) return [];

    attempt.requireCertainty();
    context.settings.trace?.({ step: 'exhausted', renewable: canRenew(stale, backend) });
    await endSession(context, now >= end.at ? end.cause : 'expired');
    return [];
  });
}
