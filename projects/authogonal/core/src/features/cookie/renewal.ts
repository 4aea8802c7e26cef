import { sessionChanged } from '../../errors/auth-error';
import { statusOf } from '../../errors/classify';
import { judgeFailure } from '../../errors/judge';
import { endSession } from '../../login/end-session';
import type { SendRenewal } from '../../login/feature';
import type { Login } from '../../login/login';
import { delay } from '../../platform/clock';
import { callTo, hasNoTokens } from '../../services/backend';
import type { LifecycleTokens } from '../../services/tokens';
import { type Cookie, isHeldBy, markHolder, sessionIn } from './cookie';
import { raiseDoubt } from './doubt';
import { NEWS } from './marks';

/** How long another app's renewal is given to set the next cookie. */
const OTHER_APP_WAIT = 1_000;

/** A renewal sets the cookie, and may do so for another user or tenant. */
export function renewCookie<U>(
  cookie: Cookie<U>,
  login: Login<U>,
  send: SendRenewal,
): Promise<LifecycleTokens> {
  return retryInDomain(cookie, () => sendInDoubt(cookie, login, send));
}

async function sendInDoubt<U>(
  cookie: Cookie<U>,
  login: Login<U>,
  send: SendRenewal,
): Promise<LifecycleTokens> {
  if (!login.session) throw sessionChanged();
  const { context, backend, marks } = cookie;
  const { loginAt, owner } = login.session!;
  const isAgreed = (): boolean => !!login.session && isHeldBy(cookie, login.id);
  const canTellChange = hasNoTokens(backend) && !!(owner ?? context.settings.tenant);
  // The browser takes a cookie a moment before any script has the reply, so requests wait from now on.
  const holdsRequests = canTellChange && isAgreed();
  if (holdsRequests) markHolder(cookie, NEWS);
  const isUnchanged = marks.watch();

  try {
    const reply = await send();
    const live = sessionIn(cookie);
    if (isAgreed() || (login.session && isUnchanged())) {
      if (canTellChange) markHolder(cookie, NEWS);
    } else if (!hasNoTokens(backend) && live && live.id !== login.id && live.loginAt !== loginAt) {
      // No call can show whose a refresh cookie is, but this reply has just replaced a later login's.
      void endSession(context, 'cookie-lost');
    } else raiseDoubt(cookie);
    return reply;
  } catch (error) {
    // A reply that was cut off may still have set the cookie.
    const wasAnswered = (statusOf(error) ?? 0) >= 400;
    if (holdsRequests && wasAnswered && isUnchanged()) markHolder(cookie);
    throw error;
  }
}

/** No lock spans two origins, so another app may have spent the cookie at the same moment. */
export async function retryInDomain<U>(
  { context, backend, domain }: Cookie<U>,
  send: SendRenewal,
): Promise<LifecycleTokens> {
  try {
    return await send();
  } catch (error) {
    const verdict = judgeFailure(error, callTo(backend, 'refresh'), context.settings.classifyError);
    if (!domain || verdict !== 'rejection') throw error;
    await delay(context.platform, OTHER_APP_WAIT);
    return send();
  }
}
