import type { RequestHandler, Response } from 'express';
import { ACCESS_COOKIE } from './cookie-routes';
import { Refusal } from './refusal';
import type { Sessions } from './sessions';
import { findUser, type User } from './users';
import { checkXsrf } from './xsrf';

export interface Caller {
  readonly user: User;
  /** When the access token ends, in milliseconds since the epoch. */
  readonly expiresAt: number;
}

/** Lets through whoever has an access token from one of these issuers, as a header or a cookie. */
export function authenticate(...issuers: Pick<Sessions, 'identify'>[]): RequestHandler {
  return async (request, response, next) => {
    const bearer = /^Bearer (.+)/.exec(request.get('Authorization') ?? '')?.[1];
    const token = bearer ?? String(request.cookies[ACCESS_COOKIE] ?? '');
    for (const issuer of issuers) {
      const identity = await issuer.identify(token);
      const user = findUser(identity?.userId);
      if (!identity || !user) continue;
      if (!bearer) checkXsrf(request);
      response.locals['caller'] = { user, expiresAt: identity.expiresAt } satisfies Caller;
      return next();
    }
    response.set('WWW-Authenticate', 'Bearer');
    throw new Refusal(401, 'The access token is missing or has expired.');
  };
}

export function callerOf(response: Response): Caller {
  return response.locals['caller'] as Caller;
}
