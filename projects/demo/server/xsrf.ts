import { randomUUID } from 'node:crypto';
import type { Request, RequestHandler } from 'express';
import { Refusal } from './refusal';

// Not Angular's default names, so it is Authogonal that sends the header, and only to the API.
const COOKIE = 'CSRF-TOKEN';
const HEADER = 'X-CSRF-Token';

/** Gives the browser a value that only a page of this site can read and repeat. */
export const offerXsrfCookie: RequestHandler = (request, response, next) => {
  if (!request.cookies[COOKIE]) response.cookie(COOKIE, randomUUID(), { sameSite: 'strict' });
  next();
};

/** For each request that a cookie signs in, since a browser sends cookies unasked. */
export function checkXsrf(request: Request): void {
  if (['GET', 'HEAD'].includes(request.method)) return;
  const repeated = request.get(HEADER);
  if (!repeated || repeated !== request.cookies[COOKIE]) {
    throw new Refusal(403, `The ${HEADER} header must repeat the ${COOKIE} cookie.`);
  }
}
