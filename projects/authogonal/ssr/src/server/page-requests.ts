import { type HttpHandlerFn, type HttpRequest, HttpResponse } from '@angular/common/http';
import { ɵwarnDeveloper as warnDeveloper } from 'authogonal/core';
import { of, tap } from 'rxjs';
import { type Events, type Route, sendToApi } from './api';
import type { Outcome } from './decide-visitor';
import type { Privacy } from './transfer';

/** Whom a request is made for. `everyone` is one with `skipAuth()`. */
export type Audience = Outcome | 'everyone';

interface Rule {
  readonly sendsCookie: boolean;
  /** Never for a guest: a new guest's cookie could replace a session's that the browser held back. */
  readonly passesOnCookies: boolean;
  /** Absent where the browser might get another reply, so that none is transferred. */
  readonly keptAs?: Privacy;
}

// prettier-ignore
const RULES: Record<Audience, Rule> = {
  'signed-in':            { sendsCookie: true,  passesOnCookies: true,  keptAs: 'private' },
  guest:                  { sendsCookie: true,  passesOnCookies: false, keptAs: 'private' },
  'guest-without-cookie': { sendsCookie: false, passesOnCookies: false },
  unknown:                { sendsCookie: false, passesOnCookies: false },
  everyone:               { sendsCookie: false, passesOnCookies: false, keptAs: 'public' },
};

/** Sends one of the page's own requests to the API, and keeps the reply for the browser. */
export function sendForPage(
  request: HttpRequest<unknown>,
  next: HttpHandlerFn,
  route: Route,
  audience: Audience,
): Events {
  const { visit, target } = route;
  const { sendsCookie, passesOnCookies, keptAs } = RULES[audience];
  const cache = keptAs && visit.transfer.cacheFor(keptAs);
  const known = cache?.find(request);
  if (known) return of(known);
  // A guest's cookies may shape the reply too, as those of a shopping cart do.
  if (sendsCookie && visit.cookies.header) visit.forbidCaching();

  function keep(response: HttpResponse<unknown>): void {
    const setCookies = response.headers.getAll('set-cookie') ?? [];
    const isWhole = passesOnCookies
      ? visit.passOn(setCookies, target.publicUrl)
      : !setCookies.length;
    // For a cookie that does not come with the page, the browser has to make the request itself.
    if (isWhole) cache?.keep(request, response);
  }

  return sendToApi(request, next, sendsCookie ? route : { visit, target }).pipe(
    tap({
      next: (event) => event instanceof HttpResponse && keep(event),
      error: (error: unknown) => warnOfRedirect(request, error),
    }),
  );
}

/** Whether the browser might fare better: the API is down, slow, or no longer takes the cookie. */
export function isWorthBrowsersTry(error: unknown): boolean {
  const status = statusOf(error);
  return status < 400 || status >= 500 || [401, 408, 429].includes(status);
}

function warnOfRedirect({ url }: HttpRequest<unknown>, error: unknown): void {
  const status = statusOf(error);
  if (status < 300 || status >= 400) return;
  warnDeveloper(
    'other-warnings-in-the-console',
    `during a server render, a request that carries the visitor's cookie does not follow redirects. Give the final URL of ${url}.`,
  );
}

function statusOf(error: unknown): number {
  return (error as { status?: number } | undefined)?.status ?? 0;
}
