import {
  FetchBackend,
  HttpBackend,
  type HttpEvent,
  HttpHandler,
  type HttpRequest,
  HttpResponse,
  provideHttpClient,
} from '@angular/common/http';
import { createEnvironmentInjector, type EnvironmentInjector, TransferState } from '@angular/core';
import { EMPTY, type Observable, of } from 'rxjs';

/** Sends nothing. On a server, Angular warns of any back end that is not a `FetchBackend`. */
class GivenReply extends FetchBackend {
  reply: HttpResponse<unknown> | undefined;

  override handle(): Observable<HttpEvent<unknown>> {
    return this.reply ? of(this.reply) : EMPTY;
  }
}

/**
 * Angular's own transfer cache, on a given `TransferState`. That cache refuses whatever involves a
 * cookie, but `httpResource` hydrates from nothing else without showing its loading state. So this
 * shows it each exchange without the cookie, through an HTTP client that has no network.
 */
export class ReplyCache {
  readonly #handler: HttpHandler;
  readonly #backend: GivenReply;

  constructor(parent: EnvironmentInjector, state: TransferState) {
    const injector = createEnvironmentInjector(
      [
        provideHttpClient(),
        { provide: HttpBackend, useFactory: () => new GivenReply() },
        { provide: TransferState, useValue: state },
      ],
      parent,
    );
    this.#handler = injector.get(HttpHandler);
    this.#backend = injector.get(HttpBackend) as GivenReply;
  }

  find(request: HttpRequest<unknown>): HttpResponse<unknown> | undefined {
    return this.#exchange(request, undefined);
  }

  /** The app's transfer cache options decide whether the reply is kept, and with which headers. */
  keep(request: HttpRequest<unknown>, response: HttpResponse<unknown>): void {
    if (request.responseType === 'json' && !isPlainData(response.body)) return;
    // The page itself is kept out of caches where its data is private.
    const headers = response.headers.delete('cache-control').delete('set-cookie');
    // A copy, since the app may change the body that it gets.
    this.#exchange(request, response.clone({ headers, body: structuredClone(response.body) }));
  }

  #exchange(
    request: HttpRequest<unknown>,
    reply: HttpResponse<unknown> | undefined,
  ): HttpResponse<unknown> | undefined {
    let result: HttpResponse<unknown> | undefined;
    this.#backend.reply = reply;
    this.#handler
      .handle(request.clone({ withCredentials: false, credentials: 'omit' }))
      .subscribe((event) => (result = event instanceof HttpResponse ? event : undefined));
    return result;
  }
}

/** One of the app's interceptors may have put a `Date` or a class instance in a body. */
function isPlainData(value: unknown): boolean {
  if (typeof value === 'bigint' || typeof value === 'function') return false;
  if (typeof value !== 'object' || value === null) return true;
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  return isPlain && Object.values(value).every(isPlainData);
}
