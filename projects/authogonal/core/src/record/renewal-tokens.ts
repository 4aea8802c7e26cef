import { type Backend, hasNoTokens } from '../services/backend';
import type { LifecycleTokens } from '../services/tokens';
import { isLive, isToken, type Session } from './session';

/** A token that can be exchanged for a new access token. Each names a field of the session and of its back end. */
export type RenewalToken = 'refresh' | 'rememberMe';

/** In the order in which they are tried. */
export const RENEWAL_TOKENS: readonly RenewalToken[] = ['refresh', 'rememberMe'];

/** Whether the session has this token, if only in a cookie, and its back end can use it. */
export function holds<U>(session: Session<U>, backend: Backend<U>, kind: RenewalToken): boolean {
  const inCookie = kind === 'refresh' && !!backend.cookie;
  return !!backend[kind] && (!!session[kind] || inCookie);
}

export function canRenew<U>(session: Session<U>, backend: Backend<U>): boolean {
  return holds(session, backend, 'refresh') || holds(session, backend, 'rememberMe');
}

/** Whether a 403 or a login page may mean that the session has ended. Some servers never answer 401. */
export function mayEndWithout401<U>(session: Session<U>, backend: Backend<U>): boolean {
  return hasNoTokens(backend) || !canRenew(session, backend);
}

/** Those held tokens that are still good by the device's clock. A cookie's date is unknown. */
export function unexpiredTokens<U>(
  session: Session<U>,
  backend: Backend<U>,
  now: number,
): RenewalToken[] {
  return RENEWAL_TOKENS.filter(
    (kind) => holds(session, backend, kind) && (!session[kind] || isLive(session[kind], now)),
  );
}

/** Whether the app has given a refresh token that this back end can use, and no access token. */
export function isRefreshTokenAlone<U>(
  tokens: Partial<LifecycleTokens> | undefined,
  backend: Backend<U>,
): boolean {
  return !tokens?.accessToken && !!tokens?.refreshToken && !!backend.refresh;
}

/** What can be saved of a renewal's broken reply. A cookie needs no saving. */
export function rotatedTokensIn<U>(
  reply: Partial<LifecycleTokens> | undefined,
  backend: Backend<U>,
): Pick<Session, RenewalToken> | undefined {
  const { refreshToken, rememberMeToken } = reply ?? {};
  if (backend.cookie || ![refreshToken, rememberMeToken].some(isToken)) return undefined;
  return {
    ...(isToken(refreshToken) && { refresh: { token: refreshToken } }),
    ...(isToken(rememberMeToken) && { rememberMe: { token: rememberMeToken } }),
  };
}
