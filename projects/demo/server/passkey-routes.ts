import { Router } from 'express';
import type { Deliver, Logins } from './login-routes';

/**
 * A login with a passkey. It needs no XSRF header: it takes only JSON, which another site cannot
 * send here without a preflight.
 */
export function passkeyRoutes({ sessions, passkeys }: Logins, deliver: Deliver): Router {
  return Router()
    .post('/passkey/options', async ({ body }, response) => {
      response.json(await passkeys.loginOptions(body?.username));
    })
    .post('/passkey', async ({ body }, response) => {
      const userId = await passkeys.verify(body?.answer);
      deliver(response, await sessions.start(userId, body.remember === true));
    });
}
