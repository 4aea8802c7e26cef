import { Router } from 'express';
import { callerOf } from './authenticate';
import { Refusal } from './refusal';
import { AUTHENTICATORS, USERS } from './users';

export function userRoutes(): Router {
  return Router()
    .get('/me', (_request, response) => {
      response.json(callerOf(response).user);
    })
    .get('/session', (_request, response) => {
      response.json({ expiresAt: callerOf(response).expiresAt });
    })
    .get('/users', (_request, response) => {
      // A route guard only spares people a useless page. This is what keeps the data from them.
      if (!callerOf(response).user.roles.includes('admin')) {
        throw new Refusal(403, 'This is for admins.');
      }
      response.json(USERS.map((user) => ({ ...user, secondFactor: AUTHENTICATORS.has(user.id) })));
    });
}
