import type { Router } from 'express';
import { loginRoutes, orSessionExpired } from './login-routes';
import type { Sessions } from './sessions';

/** Sessions whose tokens all travel in JSON bodies. */
export function tokenRoutes(sessions: Sessions): Router {
  return loginRoutes(sessions, (response, tokens) => response.json(tokens))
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
