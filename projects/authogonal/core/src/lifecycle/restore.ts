import { within } from '../platform/clock';
import { CALL_LIMIT } from '../platform/limits';
import { createSession, isLive, type Session, tokensOf } from '../session/session';
import type { Attempt } from './attempts';
import type { Context } from './context';
import { climb, isUnexpired, RUNGS, rungsOf } from './ladder';
import { revoke } from './revoke';

/** Loads a session's user, going down the ladder while that is refused. Undefined if it ended. */
export async function verify<U>(
  context: Context<U>,
  { id }: Session<U>,
  attempt: Attempt,
): Promise<U | undefined> {
  const current = (): Session<U> | undefined => {
    const session = context.session();
    return session?.id === id && attempt.awaited() ? session : undefined;
  };

  let untried = RUNGS;
  let slept = false;
  let session = current();
  let renew = !isLive(session?.access, context.platform.now());
  while (session) {
    if (renew) {
      untried = await climb(context, session, attempt, untried);
      session = current();
      if (!session) break;
    }
    try {
      return await context.services.loadUser(context.backendOf(session), tokensOf(session));
    } catch (error) {
      attempt.isRejection(error, 'access');
    }
    // A token that ran out on its way, as in sleep, says nothing against the rung it came from.
    if (!slept && !isLive(session.access, context.platform.now())) {
      slept = true;
      untried = RUNGS;
    }
    renew = true;
  }
  return undefined;
}

/** Whether some token is still good by the device's clock. */
export function mayContinue<U>(context: Context<U>, session: Session<U>): boolean {
  const now = context.platform.now();
  return (
    isLive(session.access, now) ||
    rungsOf(context, session).some((rung) => isUnexpired(session, rung, now))
  );
}

/** With nothing stored, an HttpOnly cookie may still hold a session: only the server can tell. */
export async function discoverCookieSession<U>(
  context: Context<U>,
  attempt: Attempt,
): Promise<void> {
  const { platform, services, vault } = context;
  const worthAsking = (): boolean =>
    !context.session() && (vault.record().ended ?? 'expired') === 'expired';

  for (const backend of context.backends) {
    if (!backend.cookie || !worthAsking()) continue;
    await vault.exclusive(async () => {
      if (!worthAsking() || !attempt.awaited()) return;
      try {
        const none = tokensOf({});
        const asking =
          backend.cookie === 'refresh' && backend.refresh
            ? services.call(backend, () => backend.refresh!(none))
            : services.loadUser(backend, none).then(() => none);
        const reply = await within(platform, CALL_LIMIT, asking);
        const session = createSession('cookie', true, reply, backend, platform);
        await vault.sync();
        if (worthAsking()) await vault.replace(session);
        else await revoke(context, session, 'discarded', true);
      } catch (error) {
        attempt.isRejection(error, 'cookie');
        attempt.requireCertainty();
      }
    });
  }
}
