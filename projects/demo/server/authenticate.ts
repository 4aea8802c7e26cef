import type { RequestHandler, Response } from 'express';
import { ACCESS_COOKIE } from './cookie-routes';
import { Refusal } from './refusal';
import type { Identity, Sessions } from './sessions';
import { findUser, type User } from './users';
import { checkXsrf } from './xsrf';

export interface Caller extends Identity {
  readonly user: User;
}

const RECENT_SECONDS = 300;

/** Lets through whoever has an access token from one of these issuers, as a header or a cookie. */
export function authenticate(...issuers: Pick<Sessions, 'identify'>[]): RequestHandler {
  return async (request, response, next) => {
    const bearer = /^Bearer (.+)/.exec(request.get('Authorization') ?? '')?.[1];
    const token = bearer ?? String(request.cookies[ACCESS_COOKIE] ?? '');
    for (const issuer of issuers) {
      const identity = await issuer.identify(token);
      const user = findUser(identity?.userId);
      if (!identity || !user) continue;
      // A token serves one organisation, so a tab that missed a switch cannot write to the new one.
      if (identity.organisationId !== user.organisationId) continue;
      if (!bearer) checkXsrf(request);
      response.locals['caller'] = { ...identity, user } satisfies Caller;
      return next();
    }
    response.set('WWW-Authenticate', 'Bearer');
    throw new Refusal(401, 'The access token is missing or has expired.');
  };
}

/** For a sensitive action: asks for a newer login as RFC 9470 says. */
export const requireRecentLogin: RequestHandler = (_request, response, next) => {
  if (Date.now() - callerOf(response).loginAt <= RECENT_SECONDS * 1000) return next();
  const challenge = `Bearer error="insufficient_user_authentication", max_age="${RECENT_SECONDS}"`;
  const headers = { 'WWW-Authenticate': challenge };
  throw new Refusal(401, 'This needs a recent sign-in.', { headers });
};

export function callerOf(response: Response): Caller {
  return response.locals['caller'] as Caller;
}
