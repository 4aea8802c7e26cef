// Demo only: the levers behind the live panel. They act on every session, and ask for no login.
import { Router } from 'express';
import { Refusal } from './refusal';
import type { Sessions } from './sessions';
import { AUTHENTICATORS } from './users';

/** Each lever's path, and the method of every issuer that it calls. */
const LEVERS = {
  expire: 'expireAccessTokens',
  revoke: 'revokeRefreshTokens',
  end: 'endSessions',
  age: 'ageLogins',
} as const;

export interface Controlled {
  readonly issuers: Pick<Sessions, (typeof LEVERS)[keyof typeof LEVERS]>[];
  readonly appOrigin: string;
  /** The app comes through a proxy, so the server's own address is foreign to it. */
  readonly ownOrigin: string;
  readonly resetData: () => void;
}

const LONGEST_DELAY_MS = 30_000;

/** Mount it ahead of the API, which it can take down or slow. */
export function controlRoutes({ issuers, appOrigin, ownOrigin, resetData }: Controlled): Router {
  const faults = { down: false };
  const state = (): object => ({
    ...faults,
    code: AUTHENTICATORS.get('cleo')!.generate(),
    echoUrl: `${ownOrigin}/demo/echo`,
  });

  const router = Router();
  for (const [lever, method] of Object.entries(LEVERS)) {
    router.post(`/demo/${lever}`, (_request, response) => {
      issuers.forEach((issuer) => issuer[method]());
      response.sendStatus(204);
    });
  }

  return router
    .get('/demo/state', (_request, response) => {
      response.json(state());
    })
    .patch('/demo/state', ({ body }, response) => {
      faults.down = Boolean(body?.down ?? faults.down);
      response.json(state());
    })
    .post('/demo/reset', (_request, response) => {
      faults.down = false;
      resetData();
      response.sendStatus(204);
    })
    .all('/demo/echo', (request, response) => {
      // It welcomes any credential, so that one which is missing here was never sent.
      response.set({
        'Access-Control-Allow-Origin': appOrigin,
        'Access-Control-Allow-Credentials': 'true',
        'Access-Control-Allow-Headers': 'Authorization, X-CSRF-Token',
      });
      response.json(
        ['Authorization', 'Cookie', 'X-CSRF-Token'].filter((name) => request.get(name)),
      );
    })
    .use('/api', (_request, _response, next) => {
      if (faults.down) throw new Refusal(503, 'The API is down.');
      next();
    })
    .get('/api/projects', ({ query }, response, next) => {
      // `?delay=` holds the reply, not the request, so that it can outlast the session it was made for.
      const delay = Math.min(Number(query['delay']), LONGEST_DELAY_MS);
      const send = response.json.bind(response);
      if (delay > 0) {
        response.json = (body: unknown): typeof response => {
          if (response.statusCode !== 200) return send(body);
          setTimeout(send, delay, body).unref();
          return response;
        };
      }
      next();
    });
}
