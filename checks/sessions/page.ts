// An Angular app with a real store, effect and HttpClient. Its query's `options` is JSON: see `PageOptions`.
import '@angular/compiler';
import { HttpClient, HttpEventType } from '@angular/common/http';
import { inject, runInInjectionContext } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { Actions, createEffect, ofType, provideEffects } from '@ngrx/effects';
import { type Action, provideStore, Store } from '@ngrx/store';
import {
  AccessManager,
  clearOnLogout,
  createAuthorizedFetch,
  createTokenCredentials,
  injectAuth,
  provideAuthogonal,
  provideIdleTimeout,
} from 'authogonal';
import { createReplyCredentials, restBackend, type RestBackendOptions } from 'authogonal/rest';
import { catchError, EMPTY, firstValueFrom, map, mergeMap } from 'rxjs';

export interface PageOptions {
  readonly backend?: RestBackendOptions;
  /** Adds a back end with tokens, for `loginWithTokens`. */
  readonly hasTokenBackend?: boolean;
  readonly hasTenants?: boolean;
  readonly idleSeconds?: number;
}

interface User {
  id?: string;
  email?: string;
  org?: string;
}

const options: PageOptions = JSON.parse(
  new URLSearchParams(location.search).get('options') ?? '{}',
);
const first = restBackend({
  name: 'first',
  login: '/login',
  user: '/me',
  logout: '/logout',
  ...options.backend,
});
const second = restBackend({ user: '/other/me' });

const mail = (state: unknown[] = [], action: Action & { mail?: unknown }) =>
  action.mail ? [...state, action.mail] : state;
const loadMail = createEffect(
  (actions = inject(Actions), http = inject(HttpClient)) =>
    actions.pipe(
      ofType('Load'),
      mergeMap(() =>
        http.post('/api/mail', {}).pipe(
          map((loaded) => ({ type: 'Loaded', mail: loaded })),
          catchError(() => EMPTY),
        ),
      ),
    ),
  { functional: true },
);

async function start() {
  const { injector } = await createApplication({
    providers: [
      provideStore({ mail }, { metaReducers: [clearOnLogout('mail')] }),
      provideAuthogonal({
        backend: options.hasTokenBackend ? [first, second] : first,
        apiUrls: ['/api'],
        tenant: options.hasTenants ? (user) => (user as User).org : undefined,
      }),
      provideEffects({ loadMail }),
      options.idleSeconds ? provideIdleTimeout({ timeoutSeconds: options.idleSeconds }) : [],
    ],
  });
  const auth = runInInjectionContext(injector, () => injectAuth<User>());
  const http = injector.get(HttpClient);
  const store = injector.get(Store);
  const manager = injector.get<AccessManager>(AccessManager);
  const failure = (error: { code?: string; status?: number }) => error.code ?? String(error.status);
  const nameOf = (user: User | null) => user?.id ?? user?.email;
  /** The user whom the server answered, or else the error's code or status. */
  const request = (method: string, url: string) =>
    firstValueFrom(http.request<User>(method, url)).then(nameOf, failure);
  const early = location.hash ? request('GET', '/api/early') : undefined;
  await auth.ready;

  return {
    auth,
    manager,
    request,
    early: () => early,
    who: () => nameOf(auth.user()) ?? auth.status(),
    login: (userId: string, remember = true) => auth.login({ userId, password: 'any', remember }),
    loginWithTokens: (accessToken: string) =>
      auth.login(createTokenCredentials({ accessToken }, { remember: true })),
    /** A call of the app's own, whose reply starts a session or brings its new tokens. */
    loginWithReplyOf: (url: string) =>
      firstValueFrom(http.post(url, {})).then(
        (body) => auth.login(createReplyCredentials(body)),
        failure,
      ),
    updateWithReplyOf: (url: string) =>
      firstValueFrom(http.post<object>(url, {})).then((tokens) => auth.updateSession({ tokens })),
    loadMail: () => store.dispatch({ type: 'Load' }),
    mail: () => store.selectSignal((state: { mail: unknown[] }) => state.mail)(),
    /** Resolves when the stream ends, with the reason. */
    stream: (method: string, client: 'HttpClient' | 'fetch', onData: () => void) =>
      (client === 'fetch'
        ? createAuthorizedFetch(manager)('/api/stream', { method }).then(({ body }) =>
            body!.pipeTo(new WritableStream({ write: onData })),
          )
        : http
            .request(method, '/api/stream', {
              observe: 'events',
              responseType: 'text',
              reportProgress: true,
            })
            .forEach(({ type }) => type === HttpEventType.DownloadProgress && onData())
      ).then(() => 'complete', failure),
  };
}

declare global {
  const site: Awaited<ReturnType<typeof start>>;
}
void start().then((site) => Object.assign(window, { site }));
