import {
  canRenew,
  holds,
  RENEWAL_TOKENS,
  type RenewalToken,
  unexpiredTokens,
} from '../session/renewal-tokens';
import { isFresher, type Session } from '../session/session';
import { REFRESH_SUCCEEDED } from '../state/events';
import type { Attempt } from './attempt';
import { backendOf, type Context, isSignedIn, storedSession } from './context';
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
 * Gets `stale` a new access token or ends it, under the lock: takes what another tab got, else spends
 * the refresh token, then the remember-me token. Resolves with those of `allowed` that are still
 * untried, and rejects where nothing is decided yet.
 */
export function renew<U>(
  context: Context<U>,
  stale: Session<U>,
  attempt: Attempt,
  allowed = RENEWAL_TOKENS,
): Promise<readonly RenewalToken[]> {
  const { platform, store } = context;

  /** The session to work on, unless it has been renewed or replaced. */
  function stillStale(): Session<U> | undefined {
    const session = storedSession(context);
    if (session?.id !== stale.id) return undefined;
    return isFresher(session, stale, platform.now()) ? undefined : session;
  }

  return store.exclusive(async () => {
    let session = stillStale();
    if (!session || !attempt.isAwaited) return allowed;

    const kinds = worthTrying(context, session).filter((kind) => allowed.includes(kind));
    for (const [index, kind] of kinds.entries()) {
      const untried = kinds.slice(index + 1);
      try {
        await spend(context, session, kind);
        return untried;
      } catch (error) {
        const isRejected = attempt.judge(error, kind);
        await store.sync();
        const latest = stillStale();
        if (latest && isRejected) await store.update({ ...latest, [kind]: undefined });
      }
      session = stillStale();
      if (!session) return untried;
    }

    attempt.requireCertainty();
    const renewable = canRenew(stale, backendOf(context, stale));
    context.settings.trace?.({ step: 'exhausted', renewable });
    await store.replace('expired');
    return [];
  });
}

function worthTrying<U>(context: Context<U>, session: Session<U>): RenewalToken[] {
  const backend = backendOf(context, session);
  const unexpired = unexpiredTokens(session, backend, context.platform.now());
  if (!isSignedIn(context)) return unexpired;
  // A clock that jumped looks like expiry, so the server decides before someone is signed out.
  const held = RENEWAL_TOKENS.filter((kind) => holds(session, backend, kind));
  return [...new Set([...unexpired, ...held])];
}
