import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import {
  type EnvironmentProviders,
  ErrorHandler,
  NgZone,
  provideZoneChangeDetection,
  type Provider,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { type Action, provideStore, ScannedActionsSubject, Store } from '@ngrx/store';
import { type AuthogonalConfig, injectAuth, provideAuthogonal, selectAuthStatus } from 'authogonal';
import { type CollectionConfig, createCollection } from 'authogonal/crud';
import { filter, firstValueFrom } from 'rxjs';

export interface Task {
  id: number | string;
  title: string;
  projectId?: number;
}

export const runtimeChecks = {
  strictStateImmutability: true,
  strictActionImmutability: true,
  strictStateSerializability: true,
  strictActionSerializability: true,
  strictActionWithinNgZone: true,
  strictActionTypeUniqueness: true,
};

let names = 0;

/** NgRx counts action types across all specs, so each collection needs a name of its own. */
export const uniqueName = () => `crud${names++}`;

export function createTasks(options: Partial<CollectionConfig<Task>> = {}) {
  const source = options.service ? {} : { url: '/api/tasks' };
  return createCollection({ name: uniqueName(), ...source, ...options } as CollectionConfig<Task>);
}

/** A token is its user's name, followed by a `+` for each renewal. */
export function authConfig(options: AuthogonalConfig = {}): AuthogonalConfig {
  const tokens = (token: string) => ({ accessToken: token, refreshToken: token });
  return {
    name: uniqueName(),
    passwordLoginService: { loginWithUserId: tokens },
    tokenLoginService: { loginWithRefreshToken: (token) => tokens(`${token}+`) },
    userService: { getUserDetails: (token) => ({ name: token }) },
    ...options,
  };
}

/** Lets every promise that is already due run. */
export const settle = () => new Promise((resolve) => setTimeout(resolve));

/** Starts whatever the TestBed has been given, and hands out the means to drive it. */
export function drive() {
  const zone = TestBed.inject(NgZone);
  const store = TestBed.inject<Store<object>>(Store);
  const http = TestBed.inject(HttpTestingController);
  const auth = TestBed.runInInjectionContext(() => injectAuth());
  const seen: Action[] = [];
  TestBed.inject(ScannedActionsSubject).subscribe((action) => seen.push(action));
  const when = (selector: (root: object) => unknown) =>
    firstValueFrom(store.pipe(filter((root) => !!selector(root))));
  const request = (line: string) =>
    http.expectOne(({ method, url }) => `${method} ${url}` === line, line);

  return {
    store,
    http,
    auth,
    when,
    request,
    started: () => when((root) => selectAuthStatus(root) !== 'unknown'),
    login: (userId: string) => auth.login({ userId, password: 'correct-horse', remember: true }),
    dispatch: (...actions: Action[]) => zone.run(() => actions.forEach((a) => store.dispatch(a))),
    read: <V>(selector: (root: object) => V) => store.selectSignal(selector)(),
    seen: <A extends Action>(creator: Action & ((props: never) => A)) =>
      seen.filter(({ type }) => type === creator.type) as A[],
    /** Answers the one open request that reads like `GET /api/tasks`. */
    async reply(to: string | ReturnType<typeof request>, body: unknown, status = 200) {
      const open = typeof to === 'string' ? request(to) : to;
      open.flush(body as object, { status, statusText: 'Status' });
      await settle();
      return open.request;
    },
  };
}

export type App = ReturnType<typeof drive>;
type Providers = (Provider | EnvironmentProviders)[];

export function configure(providers: Providers, imports: unknown[] = []) {
  const errors: unknown[] = [];
  TestBed.configureTestingModule({
    imports,
    providers: [
      provideZoneChangeDetection(),
      providers,
      provideHttpClientTesting(),
      { provide: ErrorHandler, useValue: { handleError: (error: unknown) => errors.push(error) } },
    ],
  });
  return errors;
}

/** NgRx dispatches while the injector is made, which a real app does inside the zone. */
export function boot() {
  return new NgZone({}).run(drive);
}

export function startApp(providers: Providers, config = authConfig()) {
  const errors = configure([
    provideStore({}, { runtimeChecks }),
    provideAuthogonal(config),
    providers,
  ]);
  return { ...boot(), errors };
}

export async function signedInApp(providers: Providers, config = authConfig()) {
  const app = startApp(providers, config);
  await app.started();
  await app.login('ada');
  return app;
}
