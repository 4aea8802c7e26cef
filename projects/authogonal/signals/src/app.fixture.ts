import { HttpBackend, HttpClient } from '@angular/common/http';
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
import { firstValueFrom } from 'rxjs';
import { PASSWORD, Server } from './server.fixture';

export interface User {
  id?: string;
  name: string;
  admin: boolean;
}

export const RUNTIME_CHECKS = {
  strictStateImmutability: true,
  strictActionImmutability: true,
  strictStateSerializability: true,
  strictActionSerializability: true,
  strictActionTypeUniqueness: true,
};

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
