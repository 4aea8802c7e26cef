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
import { type Cookie, mayHoldUnseenLogin } from './cookie';

/** With nothing stored, an HttpOnly cookie may still hold a session: only the server can tell. */
export async function discoverSession<U>(cookie: Cookie<U>, attempt: Attempt): Promise<void> {
  if (isWorthAsking(cookie)) await cookie.context.store.exclusive(() => discover(cookie, attempt));
}

/** A cookie whose session counts as over never signs anyone in again. */
function isWorthAsking<U>(cookie: Cookie<U>): boolean {
  const { context, marks } = cookie;
  if (storedSession(context) || marks.isLogoutOwed) return false;
  const { ended = 'expired' } = context.store.record;
  return mayHoldUnseenLogin(cookie) || ruleFor(ended).looksForCookie;
}

async function discover<U>(cookie: Cookie<U>, attempt: Attempt): Promise<void> {
  const { context, backend, marks } = cookie;
  const { platform, store } = context;
  if (!isWorthAsking(cookie) || !attempt.isAwaited) return;
  const { remember = true } = marks.holder ?? {};
  const isMarkUnchanged = marks.watch();
  try {
    const reply = await within(platform, CALL_LIMIT, askServer(context, backend));
    const session = createSession('cookie', remember, reply, backend, platform);
    await store.sync();
    if (isWorthAsking(cookie)) await startSession(context, session);
    else void revoke(context, session, 'discarded');
  } catch (error) {
    attempt.recordFailure(error, 'cookie', backend);
    attempt.requireCertainty();
    if (!marks.isLogoutOwed && isMarkUnchanged()) marks.holder = undefined;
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
