import {
  type AccessManager,
  createAuthorizedFetch,
  createLoginCredentials,
  memoryStorage,
  newAccessManagerBuilder,
  type SessionStore,
} from 'authogonal/core';
import type { RestBackendOptions } from './config/options';
import { restBackend } from './rest-backend';

export const ADA = { id: 1, name: 'Ada' };
export const PASSWORD = 'correct-horse';
export const ENDPOINTS = { login: '/login', refresh: '/refresh', user: '/me', logout: '/logout' };

type Route = (request: Request) => Response | Promise<Response>;

export function json(body: unknown, status = 200, headers: Record<string, string> = {}) {
  return () => Response.json(body, { status, headers });
}

export function plain(body: BodyInit | null, status = 200, headers: Record<string, string> = {}) {
  return () => new Response(body, { status, headers });
}

/** Answers with each route in turn, and then keeps to the last. */
export function inTurn(...routes: Route[]): Route {
  return (request) => (routes.length > 1 ? routes.shift()! : routes[0]!)(request);
}

export function jwt(claims: object): string {
  const encode = (part: object) => btoa(JSON.stringify(part)).replace(/=/g, '');
  return `${encode({ alg: 'HS256' })}.${encode(claims)}.signature`;
}

/** Call in a `describe`. Real managers, with a scripted server in place of the global `fetch`. */
export function useServer() {
  let managers: AccessManager<unknown>[];
  let storage: SessionStore | undefined;
  let name: string;

  const server = {
    routes: {} as Record<string, Route>,
    calls: [] as { path: string; request: Request; body: string }[],
    paths: () => server.calls.map(({ path }) => path),
    last: (path: string) => server.calls.filter((call) => call.path === path).at(-1)!,
    header: (path: string, header: string) => server.last(path).request.headers.get(header),

    /** Swaps IndexedDB for a store whose text the spec can read. Call it before `open`. */
    watchStorage() {
      const store = (storage = memoryStorage());
      return () => String(store.read(name));
    },

    /** Closes the page that was open, so a second call is a reload. */
    open(options: RestBackendOptions = ENDPOINTS) {
      managers.forEach((manager) => manager.dispose());
      const builder = newAccessManagerBuilder().setBackend(restBackend(options)).setName(name);
      const manager = (storage ? builder.setStorage(storage) : builder).build();
      managers.push(manager);
      return {
        manager,
        state: () => manager.getState(),
        api: createAuthorizedFetch(manager, { apiUrls: ['/api'] }),
        logIn: (password = PASSWORD, userId = 'ada') =>
          manager.manualLogin(createLoginCredentials({ userId, password, remember: true })),
      };
    },

    async signedIn(options?: RestBackendOptions) {
      const app = server.open(options);
      expect(await app.logIn())
        .withContext(app.state().error?.message ?? '')
        .toBeTrue();
      return app;
    },
  };

  beforeEach(() => {
    managers = [];
    storage = undefined;
    name = `rest-${crypto.randomUUID()}`;
    server.calls = [];
    server.routes = {
      '/login': json({ accessToken: 'access-1', refreshToken: 'refresh-1' }),
      '/refresh': json({ accessToken: 'access-2', refreshToken: 'refresh-2' }),
      '/me': json(ADA),
      '/logout': plain(null, 204),
      '/api/ping': json({}),
    };
    spyOn(window, 'fetch').and.callFake(async (input, init) => {
      const request = new Request(input, init);
      const path = new URL(request.url).pathname;
      server.calls.push({ path, request, body: await request.clone().text() });
      return (server.routes[path] ?? plain(null, 404))(request);
    });
  });

  afterEach(async () => {
    managers.forEach((manager) => manager.dispose());
    // A cookie's revocation waits for this lock, and would otherwise call the next spec's server.
    await navigator.locks.request(`${name}:lock`, () => undefined);
    for (const pair of document.cookie.split('; ')) {
      if (pair.includes(name)) document.cookie = `${pair}; path=/; max-age=0`;
    }
  });

  return server;
}
