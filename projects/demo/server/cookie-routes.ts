import { type CookieOptions, Router } from 'express';
import { type Deliver, loginRoutes, type Logins, orSessionExpired } from './login-routes';
import { passkeyRoutes } from './passkey-routes';
import { LIFETIME_MS } from './sessions';
import { checkXsrf } from './xsrf';

export const ACCESS_COOKIE = 'access';
const REFRESH_COOKIE = 'refresh';

// Add `secure: true` wherever there is HTTPS.
const hidden = (path: string): CookieOptions => ({ httpOnly: true, sameSite: 'strict', path });

/** Sessions whose refresh token is an HttpOnly cookie. With `session`, the access token is one too. */
export function cookieRoutes(logins: Logins, mode: 'refresh' | 'session'): Router {
  const { sessions } = logins;
  const deliver: Deliver = (response, tokens) => {
    const { accessToken, expiresIn, refreshToken, rememberMeToken } = tokens;
    // Here, being remembered means that the cookie outlives the browser.
    const maxAge = rememberMeToken ? LIFETIME_MS.refresh : undefined;
    response.cookie(REFRESH_COOKIE, refreshToken, { ...hidden(response.req.baseUrl), maxAge });
    if (mode === 'refresh') response.json({ accessToken, expiresIn });
    else response.cookie(ACCESS_COOKIE, accessToken, hidden('/api')).json({ expiresIn });
  };

  return Router()
    .use(passkeyRoutes(logins, deliver))
    .use((request, _response, next) => {
      checkXsrf(request);
      next();
    })
    .use(loginRoutes(logins, deliver))
    .post('/refresh', async ({ cookies }, response) => {
      deliver(response, orSessionExpired(await sessions.renew('refresh', cookies[REFRESH_COOKIE])));
    })
    .post('/logout', ({ cookies, baseUrl }, response) => {
      sessions.end(cookies[REFRESH_COOKIE]);
      response.clearCookie(REFRESH_COOKIE, hidden(baseUrl));
      if (mode === 'session') response.clearCookie(ACCESS_COOKIE, hidden('/api'));
      response.sendStatus(204);
    });
}
