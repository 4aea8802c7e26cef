import {
  HttpErrorResponse,
  type HttpEvent,
  type HttpHandlerFn,
  type HttpInterceptorFn,
  type HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import { inject } from '@angular/core';
import { ɵisPromiseLike as isPromiseLike, type ɵPass as Pass } from 'authogonal/core';
import { catchError, defer, from, type Observable, switchMap, tap, throwError } from 'rxjs';
import { AUTH_RUNTIME, type AuthRuntime } from '../setup/runtime';
import { SKIP_AUTH } from './skip-auth';

type Events = Observable<HttpEvent<unknown>>;
type Decision = Pass | null | PromiseLike<Pass | null>;

/** Attaches the token to API requests; on a 401, renews it and retries once. */
export const authogonalInterceptor: HttpInterceptorFn = (request, next) => {
  const runtime = inject(AUTH_RUNTIME);
  if (runtime.onServer) return next(request);
  if (request.context.has(SKIP_AUTH)) {
    runtime.setup?.trace?.({ step: 'skipped', url: request.url });
    return next(request);
  }
  // Deferred, so that an outer `retry()` never sends a token that has since been logged out.
  return defer(() => authorize(runtime, request, next));
};

function authorize(
  runtime: AuthRuntime,
  request: HttpRequest<unknown>,
  next: HttpHandlerFn,
): Events {
  const decide = (): Decision => runtime.setup?.engine.gate(request, runtime.setup.isApi) ?? null;
  const decideLater = (): Decision => runtime.ready.then(decide);
  const bare = (): Events => next(request);
  if (runtime.setup) return send(request, next, decide(), bare);
  if (!runtime.loading) return send(request, next, decideLater(), bare);

  // The configuration may be waiting for this very request, so it cannot wait in turn.
  return bare().pipe(
    catchError((error: unknown) => {
      const refused = error instanceof HttpErrorResponse && error.status === 401;
      return send(request, next, refused ? decideLater() : null, () => throwError(() => error));
    }),
  );
}

function send(
  request: HttpRequest<unknown>,
  next: HttpHandlerFn,
  pass: Decision,
  otherwise: () => Events,
): Events {
  if (isPromiseLike(pass))
    return from(pass).pipe(switchMap((known) => send(request, next, known, otherwise)));
  if (!pass) return otherwise();

  let events = next(withPass(request, pass));
  const { review } = pass;
  if (!review) return events;
  if (pass.watchesAll) {
    events = events.pipe(
      tap((event) => event instanceof HttpResponse && void review(request, event)),
    );
  }
  return events.pipe(
    catchError((error: unknown) => {
      const retry = error instanceof HttpErrorResponse ? review(request, error) : null;
      return send(request, next, retry ?? null, () => throwError(() => error));
    }),
  );
}

function withPass(request: HttpRequest<unknown>, pass: Pass): HttpRequest<unknown> {
  let { headers } = request;
  for (const name in pass.headers) {
    if (!request.headers.has(name)) headers = headers.set(name, pass.headers[name]!);
  }
  return request.clone({
    headers,
    withCredentials: pass.withCredentials || request.withCredentials,
    // What the server rendered for this URL, it fetched signed out.
    transferCache: false,
  });
}
