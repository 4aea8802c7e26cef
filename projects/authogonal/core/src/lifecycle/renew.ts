import { canRenew } from '../session/renewal-tokens';
import { isFresher, type Session } from '../session/session';
import { REFRESH_SUCCEEDED } from '../state/events';
import type { Attempt } from './attempt';
import { confirm } from './confirm';
import { backendOf, type Context, isSignedIn, storedSession } from './context';
import { ALL_MEANS, decideMeans, type Means } from './decide-means';
import { endIfCookieLost } from './lost-cookie';
import { scheduleRenewal } from './renewal-timer';
import { spend } from './spend';

/** The task of the `renewal` operation. */
export async function renewShownSession<U>(context: Context<U>, attempt: Attempt): Promise<void> {
  const stale = context.tab.shown!;
  await renew(context, stale, attempt);
  // `reconcile` has reported the outcome, unless the new token was over as soon as it came.
  if (attempt.isAwaited && storedSession(context)?.id === stale.id) {
    context.renewal.finish({ type: REFRESH_SUCCEEDED });
    scheduleRenewal(context);
  }
}

/**
 * Gets `stale` a good access token or ends it, under the lock: takes what another tab got, else tries
 * each of its means. Resolves with those of `allowed` that are still untried, and rejects where
 * nothing is decided yet.
 */
export function renew<U>(
  context: Context<U>,
  stale: Session<U>,
  attempt: Attempt,
  allowed = ALL_MEANS,
): Promise<readonly Means[]> {
  const { platform, store } = context;
  const backend = backendOf(context, stale);

  /** The session to work on, unless it has been renewed or replaced. */
  function stillStale(): Session<U> | undefined {
    const session = storedSession(context);
    if (session?.id !== stale.id) return undefined;
    return isFresher(session, stale, platform.now()) ? undefined : session;
  }

  /** The latest of a session, unless it has got other tokens. A login needs no lock to bring those. */
  function withSameTokens({ grant }: Session<U>): Session<U> | undefined {
    const session = stillStale();
    return session?.grant === grant ? session : undefined;
  }

  async function succeeds(means: Means, session: Session<U>): Promise<boolean> {
    const isToken = means !== 'confirm';
    try {
      await (isToken ? spend(context, session, means) : confirm(context, session));
      return true;
    } catch (error) {
      const consequence = attempt.recordFailure(error, isToken ? means : 'access', backend);
      await store.sync();
      const latest = withSameTokens(session);
      const isErased = isToken && consequence === 'erase-token';
      if (latest && isErased) await store.update({ ...latest, [means]: undefined });
      return false;
    }
  }

  return store.exclusive(async () => {
    await endIfCookieLost(context);
    let session = stillStale();
    if (!session || !attempt.isAwaited) return allowed;

    const facts = { session, backend, isSignedIn: isSignedIn(context), now: platform.now() };
    const worthTrying = decideMeans(facts).filter((means) => allowed.includes(means));
    for (const [index, means] of worthTrying.entries()) {
      const untried = worthTrying.slice(index + 1);
      if (await succeeds(means, session)) return untried;
      session = withSameTokens(session);
      if (!session) return untried;
    }

    // The old tokens may be dead just because the app has new ones, as after a change of password.
    await context.tab.waitingUpdate?.();
    if (!withSameTokens(session)) return [];

    attempt.requireCertainty();
    context.settings.trace?.({ step: 'exhausted', renewable: canRenew(stale, backend) });
    await store.replace('expired');
    return [];
  });
}
