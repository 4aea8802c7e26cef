import {
  type HttpBackend,
  HttpErrorResponse,
  type HttpEvent,
  HttpEventType,
  HttpHeaders,
  type HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import { Observable } from 'rxjs';

export const PASSWORD = 'correct-horse';

interface Reply {
  status?: number;
  body?: unknown;
  headers?: Record<string, string>;
  /** Where a redirect led. */
  url?: string;
}

/** An API with rotating tokens, in the place of HttpClient's back end. */
export class Server implements HttpBackend {
  readonly requests: HttpRequest<unknown>[] = [];
  readonly aborted: string[] = [];
  readonly routes: Record<string, (request: HttpRequest<unknown>) => Reply | undefined> = {};
  readonly admins = new Set(['ada']);
  /** Each live token, with its user. */
  readonly access = new Map<string, string>();
  readonly refresh = new Map<string, string>();
  down = false;
  /** Whether users have an `id`, by which they can be told apart. */
  givesIds = false;
  #serial = 0;
  readonly #held = new Map<string, Promise<void>>();

  /** Keeps replies from a URL back until the returned function is called. */
  hold(url: string) {
    let release!: () => void;
    this.#held.set(url, new Promise((resolve) => (release = resolve)));
    return release;
  }

  /** Makes every token dead. */
  revokeAll() {
    this.access.clear();
    this.refresh.clear();
  }

  /** The `Authorization` header of each request to a URL. */
  sent(url: string) {
    return this.requests
      .filter((request) => request.url === url)
      .map(({ headers }) => headers.get('Authorization'));
  }

  handle(request: HttpRequest<unknown>) {
    return new Observable<HttpEvent<unknown>>((observer) => {
      const { url } = request;
      let done = false;
      this.requests.push(request);
      observer.next({ type: HttpEventType.Sent });
      void Promise.resolve(this.#held.get(url)).then(() => {
        if (observer.closed) return;
        done = true;
        if (request.reportProgress)
          observer.next({ type: HttpEventType.UploadProgress, loaded: 1 });
        const {
          status = 200,
          body,
          headers,
          url: finalUrl = url,
        } = this.routes[url]?.(request) ?? this.#answer(request);
        const init = { url: finalUrl, status, headers: new HttpHeaders(headers) };
        if (status !== 200) return observer.error(new HttpErrorResponse({ ...init, error: body }));
        observer.next(new HttpResponse({ ...init, body }));
        observer.complete();
      });
      return () => void (done || this.aborted.push(url));
    });
  }

  #answer({ url, body, headers, responseType }: HttpRequest<unknown>): Reply {
    if (this.down) return { status: 503 };
    const { userId, password, token } = (body ?? {}) as Record<string, string>;
    if (url === '/auth/login') return this.#issue(password === PASSWORD ? userId : undefined);
    if (url === '/auth/refresh') {
      const owner = this.refresh.get(token!);
      this.refresh.delete(token!);
      return this.#issue(owner);
    }
    const name = this.access.get(headers.get('Authorization')?.replace('Bearer ', '') ?? '');
    if (!name) return { status: 401 };
    if (url === '/auth/me')
      return { body: { name, admin: this.admins.has(name), ...(this.givesIds && { id: name }) } };
    return { body: responseType === 'blob' ? new Blob([name]) : name };
  }

  #issue(name: string | undefined): Reply {
    if (!name) return { status: 401 };
    const serial = ++this.#serial;
    const body = { accessToken: `access-${serial}`, refreshToken: `refresh-${serial}` };
    this.access.set(body.accessToken, name);
    this.refresh.set(body.refreshToken, name);
    return { body: { ...body, expiresIn: 3600 } };
  }
}
