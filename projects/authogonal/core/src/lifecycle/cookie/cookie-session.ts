import { type Backend, hasNoTokens } from '../../services/backend';
import { type Session, unknownCookieSession } from '../../session/session';
import type { Context } from '../context/context';
import type { CookieSession } from '../context/cookie-session';
import { resumeRevocation } from '../revocation/revoke';
import { abandonLogin, endIfCookieLost, logInWithCookie } from './cookie-login';
import { discoverSession } from './discover';
import { isLogoutOwed, markLogoutOwed } from './marks';

/** A page that is back from a login outside the app gets this long to take up its new cookie. */
const OWED_LOGOUT_DELAY = 2_000;

export function createCookieSession<U>(context: Context<U>, backend: Backend<U>): CookieSession<U> {
  const { platform } = context;
  const unknownSession = (): Session<U> => unknownCookieSession(backend, platform);
  const isOwed = (): boolean => isLogoutOwed(platform.flags, backend.name);

  return {
    toStored: (session) =>
      hasNoTokens(backend)
        ? session
        : { ...session, access: undefined, refresh: undefined, rememberMe: undefined },
    unknownSession,
    resume(): void {
      if (isOwed()) resumeRevocation(context, unknownSession(), OWED_LOGOUT_DELAY);
    },
    discover: (attempt) => discoverSession(context, backend, attempt),
    logIn: (login, send) => logInWithCookie(context, backend, login, send),
    abandonLogin: () => abandonLogin(context, backend),
    settle: () => endIfCookieLost(context),
    setLogoutOwed: (owed) => markLogoutOwed(platform.flags, owed ? backend.name : undefined),
    isLogoutOwed: isOwed,
  };
}
