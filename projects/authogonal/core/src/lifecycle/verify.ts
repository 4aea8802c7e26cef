import { RENEWAL_TOKENS } from '../session/renewal-tokens';
import { isLive, type Session, tokensOf } from '../session/session';
import type { Attempt } from './attempt';
import { backendOf, type Context, storedSession } from './context';
import { renew } from './renew';

/** Loads a session's user, renewing for as long as that is refused. Undefined if the session ended. */
export async function verify<U>(
  context: Context<U>,
  sessionId: string,
  attempt: Attempt,
): Promise<U | undefined> {
  const { platform, services } = context;

  function current(): Session<U> | undefined {
    const session = storedSession(context);
    return session?.id === sessionId && attempt.isAwaited ? session : undefined;
  }

  let session = current();
  let needsRenewal = !isLive(session?.access, platform.now());
  let untried = RENEWAL_TOKENS;
  let hasStartedOver = false;

  while (session) {
    if (needsRenewal) {
      untried = await renew(context, session, attempt, untried);
      session = current();
      if (!session) break;
    }
    const backend = backendOf(context, session);
    try {
      return await services.loadUser(backend, tokensOf(session));
    } catch (error) {
      attempt.judge(error, 'access', backend.cookie === 'session');
    }
    needsRenewal = true;
    // An access token that ran out on its way, as in sleep, says nothing against the one that bought it.
    if (!hasStartedOver && !isLive(session.access, platform.now())) {
      hasStartedOver = true;
      untried = RENEWAL_TOKENS;
    }
  }
  return undefined;
}
