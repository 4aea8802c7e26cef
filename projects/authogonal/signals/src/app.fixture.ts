import {
  HttpBackend,
  HttpClient,
  HttpErrorResponse,
  type HttpEvent,
  HttpEventType,
  HttpHeaders,
  type HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import { type EnvironmentProviders, inject, Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Actions } from '@ngrx/effects';
import { type Action, provideStore, Store } from '@ngrx/store';
import { provideAuthogonal as provideWithStore } from 'authogonal';
import {
  AccessManager,
  type AuthogonalConfig,
  injectAuth,
  type LifecycleTokens,
  memoryStorage,
  provideAuthogonal,
} from 'authogonal/signals';
import { firstValueFrom, Observable } from 'rxjs';

export interface User {
  id?: string;
  name: string;
  admin: boolean;
}

export const PASSWORD = 'correct-horse';
export const RUNTIME_CHECKS = {
  strictStateImmutability: true,
  strictActionImmutability: true,
  strictStateSerializability: true,
  strictActionSerializability: true,
  strictActionTypeUniqueness: true,
};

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

/** An app's services: HttpClient on the API's own origin, unmarked. */
@Injectable({ providedIn: 'root' })
export class AuthApi {
  readonly http = inject(HttpClient);

  loginWithUserId(userId: string, password: string) {
    return this.http.post<LifecycleTokens>('/auth/login', { userId, password });
  }
  loginWithRefreshToken(token: string) {
    return this.http.post<LifecycleTokens>('/auth/refresh', { token });
  }
  getUserDetails() {
    return this.http.get<User>('/auth/me');
  }
  logout() {
    return this.http.post('/auth/logout', null);
  }
}

export type Config = AuthogonalConfig<User>;

/** A name and a store of its own keep each spec's session from all others. */
export function testConfig(config: Config = {}): Config {
  return {
    passwordLoginService: AuthApi,
    tokenLoginService: AuthApi,
    userService: AuthApi,
    logoutService: AuthApi,
    storage: memoryStorage(),
    name: `spec-${crypto.randomUUID()}`,
    ...config,
  };
}

/** Lets microtasks and Angular's scheduler run. */
export function turn() {
  return new Promise((resolve) => setTimeout(resolve));
}

export async function until(condition: () => unknown) {
  const deadline = performance.now() + jasmine.DEFAULT_TIMEOUT_INTERVAL / 2;
  while (!condition()) {
    if (performance.now() > deadline) throw new Error(`Never true: ${condition}`);
    await turn();
  }
}

/** The entry point under test. Specs outside `describeBoth` get the one with NgRx. */
let withStore = true;
export const hasStore = () => withStore;

/** Runs the specs against `authogonal` and against `authogonal/signals`. */
export function describeBoth(name: string, specs: () => void) {
  for (const entry of ['authogonal', 'authogonal/signals']) {
    describe(`[${entry}] ${name}`, () => {
      beforeAll(() => void (withStore = entry === 'authogonal'));
      afterAll(() => void (withStore = true));
      specs();
    });
  }
}

/** `provideAuthogonal` of the entry point under test, and a store if that needs one. */
export function provideAuth(...args: Parameters<typeof provideAuthogonal>): EnvironmentProviders[] {
  if (!withStore) return [provideAuthogonal(...args)];
  return [provideStore({}, { runtimeChecks: RUNTIME_CHECKS }), provideWithStore(...args)];
}

export function startApp(
  config: Config = {},
  providers: unknown[] = [],
  server = new Server(),
): App {
  const full = testConfig(config);
  TestBed.configureTestingModule({
    providers: [provideAuth(full), providers, { provide: HttpBackend, useValue: server }],
  });
  const auth = TestBed.runInInjectionContext(() => injectAuth<User>());
  const actions: Action[] = [];
  const record = (action: Action) => actions.push(action);
  if (withStore) TestBed.inject(Actions).subscribe(record);
  else TestBed.inject(AccessManager).subscribe(record);

  return {
    auth,
    server,
    actions,
    store: TestBed.inject<Store>(Store, undefined, { optional: true })!,
    http: TestBed.inject(HttpClient),
    get: (url: string, options = {}) =>
      firstValueFrom(TestBed.inject(HttpClient).get(url, options)),
    login: (userId = 'ada') => auth.login({ userId, password: PASSWORD, remember: true }),
    reload() {
      TestBed.resetTestingModule();
      return startApp(full, providers, server);
    },
  };
}

export interface App {
  auth: ReturnType<typeof injectAuth<User>>;
  server: Server;
  actions: Action[];
  /** Null without NgRx. */
  store: Store;
  http: HttpClient;
  get(url: string, options?: object): Promise<unknown>;
  login(userId?: string): Promise<boolean>;
  /** A new app on the same storage and server. */
  reload(): App;
}

export async function signedIn(config?: Config, providers?: unknown[]) {
  const app = startApp(config, providers);
  if (!(await app.login())) throw new Error(`No login: ${app.auth.error()?.message}`);
  return app;
}

/** Removes the notes and marker cookies that the specs' sessions leave. */
afterAll(() => {
  sessionStorage.clear();
  for (const [name] of document.cookie.matchAll(/[^;\s]*spec-[^=]*/g)) {
    document.cookie = `${name}=; path=/; max-age=0`;
  }
});
