import { Router } from 'express';
import { callerOf, requireRecentLogin } from './authenticate';
import { refuseLostUpdate } from './conflicts';
import { displayName, longPassword, readFields, shortBio } from './fields';
import type { Passkeys } from './passkeys';
import { Refusal } from './refusal';
import { AUTHENTICATORS, listUsers, savePassword, saveUser } from './users';

export function userRoutes(passkeys: Passkeys): Router {
  return Router()
    .get('/me', (_request, response) => {
      response.json(callerOf(response).user);
    })
    .patch('/me', ({ body }, response) => {
      const changes = readFields(body, { name: displayName, bio: shortBio });
      refuseLostUpdate(callerOf(response).user, changes, body.expected);
      const user = { ...callerOf(response).user, ...changes };
      saveUser(user);
      response.json(user);
    })
    .put('/me/organisation', ({ body }, response) => {
      const { user } = callerOf(response);
      const chosen = user.organisations.find(({ id }) => id === body?.organisationId);
      if (!chosen) throw new Refusal(403, 'You are not a member of that organisation.');
      saveUser({ ...user, organisationId: chosen.id });
      response.sendStatus(204);
    })
    .put('/me/password', requireRecentLogin, ({ body }, response) => {
      const { password } = readFields(body, { password: longPassword });
      savePassword(callerOf(response).user.id, password);
      response.sendStatus(204);
    })
    .post('/me/passkeys/options', requireRecentLogin, async (_request, response) => {
      response.json(await passkeys.registrationOptions(callerOf(response).user));
    })
    .post('/me/passkeys', requireRecentLogin, async ({ body }, response) => {
      await passkeys.register(callerOf(response).user.id, body);
      response.sendStatus(204);
    })
    .get('/session', (_request, response) => {
      response.json({ expiresAt: callerOf(response).expiresAt });
    })
    .get('/users', (_request, response) => {
      // A route guard only spares people a useless page. This is what keeps the data from them.
      if (!callerOf(response).user.roles.includes('admin')) {
        throw new Refusal(403, 'This is for admins.');
      }
      response.json(
        listUsers().map((user) => ({ ...user, secondFactor: AUTHENTICATORS.has(user.id) })),
      );
    });
}
