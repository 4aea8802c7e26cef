import {
  type HttpEvent,
  type HttpHandlerFn,
  HttpHeaders,
  type HttpInterceptorFn,
  type HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import { inject } from '@angular/core';
import { ɵisPromiseLike as isPromiseLike, type ɵPass as Pass } from 'authogonal/core';
import { catchError, defer, from, type Observable, of, switchMap, tap, throwError } from 'rxjs';
import { AUTH_RUNTIME, type AuthRuntime } from '../runtime/runtime';
import { INTERCEPTOR_CHECK } from './interceptor-check';
import { readResponse } from './read-response';
import { SKIP_AUTH } from './skip-auth';

/** The Angular CLI defines this as false in production builds, which drops the code behind it. */
declare const ngDevMode: unknown;

type Events = Observable<HttpEvent<unknown>>;
type Decision = Pass | null | undefined | PromiseLike<Pass | null | undefined>;

/** Attaches the token to API requests; on a 401, renews it and retries once. */
export const authogonalInterceptor: HttpInterceptorFn = (request, next) => {
  const runtime = inject(AUTH_RUNTIME);
  if (runtime.onServer || runtime.inFactory) return next(request);
  if (request.context.has(SKIP_AUTH)) {
    runtime.setup?.trace?.({ step: 'skipped', url: request.url });
    return next(request);
  }
  if (typeof ngDevMode === 'undefined' || ngDevMode)
    next = inject(INTERCEPTOR_CHECK)(request, next);
  // Deferred, so that an outer `retry()` never sends a token that has since been logged out.
  if (runtime.setup) return defer(() => send(request, next, decide(runtime, request)));
  // Initializers all start in one go, so a microtask from now ours has run.
  return from(Promise.resolve()).pipe(switchMap(() => sendEarly(runtime, request, next)));
};

function decide({ setup }: AuthRuntime, request: HttpRequest<unknown>): Decision {
  return setup?.engine.gate(request, setup.isApi);
}

function sendEarly(
  runtime: AuthRuntime,
  request: HttpRequest<unknown>,
  next: HttpHandlerFn,
): Events {
  if (runtime.setup) return send(request, next, decide(runtime, request));
  // A configuration that is still loading may be waiting for this very request, so it cannot wait
  // in turn. It gets its token only if the server asks for one.
  return next(request).pipe(
    catchError((error: unknown) =>
      readResponse(error)?.status === 401
        ? send(
            request,
            next,
            runtime.configured.then(() => decide(runtime, request)),
            error,
          )
        : replay(error),
    ),
  );
}

/** With no pass, a first send goes bare, and a retry gives the caller the `earlier` outcome. */
function send(
  request: HttpRequest<unknown>,
  next: HttpHandlerFn,
  pass: Decision,
  earlier?: unknown,
): Events {
  if (!pass) return earlier ? replay(earlier) : next(request);
  if (isPromiseLike(pass)) {
    return from(pass).pipe(switchMap((known) => send(request, next, known, earlier)));
  }

  let events = next(withPass(request, pass));
  let retry: Decision;
  if (pass.watchesAll) {
    // A success that has to be sent again takes the same way out as a failure.
    events = events.pipe(
      tap((event) => {
        if (!(event instanceof HttpResponse)) return;
        retry = pass.review?.(request, event);
        if (retry) throw event;
      }),
    );
  }
  return events.pipe(
    catchError((outcome: unknown) => {
      if (!retry) {
        const response = readResponse(outcome);
        retry = response && pass.review?.(request, response);
      }
      return retry ? send(request, next, retry, outcome) : replay(outcome);
    }),
  );
}

function replay(outcome: unknown): Events {
  return outcome instanceof HttpResponse ? of(outcome) : throwError(() => outcome);
}

function headersFor(own: HttpHeaders, pass: Pass): HttpHeaders {
  // Most requests have no header of their own, and can share one immutable set.
  if (own.keys().length === 0) {
    pass.native ??= new HttpHeaders(pass.headers);
    return pass.native as HttpHeaders;
  }
  let headers = own;
  for (const name in pass.headers) {
    // Angular's XSRF interceptor runs first, and its value is stale once a renewal sets a new cookie.
    if (!own.has(name) || /[xc]srf/i.test(name)) headers = headers.set(name, pass.headers[name]!);
  }
  return headers;
}

function withPass(request: HttpRequest<unknown>, pass: Pass): HttpRequest<unknown> {
  return request.clone({
    headers: headersFor(request.headers, pass),
    withCredentials:
      (pass.withCredentials && request.credentials !== 'omit') || request.withCredentials,
    // Only `withFetch()` can honour this. Without it, Angular says so in development.
    keepalive: pass.keepalive || request.keepalive,
    // What the server rendered for this URL, it fetched signed out.
    transferCache: false,
  });
}
