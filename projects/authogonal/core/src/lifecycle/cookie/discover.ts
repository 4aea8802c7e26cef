import { within } from '../../platform/clock';
import { CALL_LIMIT } from '../../platform/limits';
import type { Backend } from '../../services/backend';
import type { LifecycleTokens } from '../../services/tokens';
import { ruleFor } from '../../session/end-causes';
import { createSession, tokensOf } from '../../session/session';
import { startSession } from '../changes/end-session';
import { type Context, storedSession } from '../context/context';
import type { Attempt } from '../operation/attempt';
import { revoke } from '../revocation/revoke';

/** With nothing stored, an HttpOnly cookie may still hold a session: only the server can tell. */
export async function discoverSession<U>(
  context: Context<U>,
  backend: Backend<U>,
  attempt: Attempt,
): Promise<void> {
  if (!isWorthAsking(context)) return;
  await context.store.exclusive(() => discover(context, backend, attempt));
}

function isWorthAsking<U>(context: Context<U>): boolean {
  const { ended = 'expired' } = context.store.record;
  return !storedSession(context) && ruleFor(ended).looksForCookie;
}

async function discover<U>(
  context: Context<U>,
  backend: Backend<U>,
  attempt: Attempt,
): Promise<void> {
  const { platform, store } = context;
  if (!isWorthAsking(context) || !attempt.isAwaited) return;
  try {
    const reply = await within(platform, CALL_LIMIT, askServer(context, backend));
    const session = createSession('cookie', true, reply, backend, platform);
    await store.sync();
    if (isWorthAsking(context)) await startSession(context, session);
    else void revoke(context, session, 'discarded');
  } catch (error) {
    attempt.recordFailure(error, 'cookie', backend);
    attempt.requireCertainty();
  }
}

async function askServer<U>(
  { services }: Context<U>,
  backend: Backend<U>,
): Promise<LifecycleTokens> {
  const none = tokensOf({});
  if (backend.cookie === 'refresh' && backend.refresh)
    return services.renew(backend, 'refresh', none);
  await services.loadUser(backend, none);
  return none;
}
