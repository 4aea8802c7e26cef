import { Router } from 'express';
import { type Deliver, loginRoutes, type Logins, orSessionExpired } from './login-routes';
import { passkeyRoutes } from './passkey-routes';

/** Sessions whose tokens all travel in JSON bodies. */
export function tokenRoutes(logins: Logins): Router {
  const { sessions } = logins;
  const deliver: Deliver = (response, tokens) => response.json(tokens);

  return Router()
    .use(loginRoutes(logins, deliver), passkeyRoutes(logins, deliver))
    .post('/refresh', async ({ body }, response) => {
      response.json(orSessionExpired(await sessions.renew('refresh', body?.refreshToken)));
    })
    .post('/remember', async ({ body }, response) => {
      response.json(orSessionExpired(await sessions.renew('rememberMe', body?.rememberMeToken)));
    })
    .post('/logout', ({ body }, response) => {
      sessions.end(body?.refreshToken);
      response.sendStatus(204);
    });
}
