// The app in each tab. Its query string takes `idle` (seconds), `memory`, `nolocks` and `slowdown`.
import {
  createAuthorizedFetch,
  createLoginCredentials,
  memoryStorage,
  newAccessManagerBuilder,
  startIdleTimeout,
} from 'authogonal/core';
import { installClock } from './page-clock';

const query = new URLSearchParams(location.search);
const runTimers = installClock(Number(query.get('slowdown') ?? 1));
// As on plain HTTP. Firefox and WebKit only reach loopback here, which is a secure origin.
if (query.has('nolocks')) Reflect.deleteProperty(Navigator.prototype, 'locks');

async function call(path: string, init: RequestInit) {
  const response = await fetch(path, init);
  if (!response.ok) throw response;
  return response.json();
}
const post = (path: string, fields: object) =>
  call(path, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(fields),
  });

const builder = newAccessManagerBuilder<{ name: string }>()
  .setPasswordLoginService({ loginWithUserId: (username) => post('/login', { username }) })
  .setTokenLoginService({
    loginWithRefreshToken: (refreshToken) => post('/refresh', { refreshToken }),
  })
  .setLogoutService({ logout: ({ refreshToken }) => post('/logout', { refreshToken }) })
  .setUserService({
    getUserDetails: async (token) => {
      const { id } = await call('/me', { headers: { authorization: `Bearer ${token}` } });
      return { id, name: id };
    },
  });
const manager = (query.has('memory') ? builder.setStorage(memoryStorage()) : builder).build();
const authorizedFetch = createAuthorizedFetch(manager);

/** The user's name, or else the status. */
const who = () => manager.getState().user?.name ?? manager.getState().status;

const api = {
  manager,
  who,
  runTimers,
  /** Spares the shorter timers, which would put out a call that is under way as if it had hung. */
  runRenewalTimer: () => runTimers(3_600_000, 300_000),
  /** Each value that `who` has had since start-up. */
  history: [] as string[],
  /** What the browser did to this page. */
  lifecycle: [] as string[],
  warnings: [] as string[],
  countdown: null as number | null,
  login: (userId: string, remember: boolean) =>
    manager.manualLogin(createLoginCredentials({ userId, password: 'any', remember })),
  /** The user whom the server answered, or else the status or the error's code. */
  request: (path = '/api'): Promise<string> =>
    authorizedFetch(path, { method: 'POST' }).then(
      async (response) => (response.ok ? (await response.json()).id : String(response.status)),
      (error) => error.code ?? String(error),
    ),
  /** A few requests, spread out so that they meet a renewal at each of its stages. */
  burst: (spread: number) =>
    Promise.all(
      [0, spread].map((ms) =>
        new Promise((resolve) => setTimeout(resolve, ms)).then(() => api.request()),
      ),
    ),
  /** Blocks the page until the server answers, without using a processor. */
  hang() {
    const request = new XMLHttpRequest();
    request.open('POST', '/hang', false);
    request.send();
  },
  /** Reads a key of the library's database, after writing `value` to it if there is one. */
  database: (key: string, value?: string) =>
    new Promise<string | undefined>((resolve, reject) => {
      const opening = indexedDB.open('authogonal');
      opening.onerror = () => reject(new Error(opening.error?.name));
      opening.onupgradeneeded = () => opening.result.createObjectStore('records');
      opening.onsuccess = () => {
        const transaction = opening.result.transaction('records', 'readwrite');
        const table = transaction.objectStore('records');
        if (value !== undefined) table.put(value, key);
        const reading = table.get(key);
        transaction.oncomplete = () => resolve(reading.result);
        transaction.onabort = () => reject(new Error(transaction.error?.name));
        opening.result.close();
      };
    }),
};

declare global {
  const app: typeof api;
}
Object.assign(window, { app: api });

console.warn = (message) => api.warnings.push(message);
for (const type of ['freeze', 'resume'])
  document.addEventListener(type, () => api.lifecycle.push(type));
addEventListener('pageshow', ({ persisted }) => persisted && api.lifecycle.push('from cache'));
if (query.has('idle')) {
  startIdleTimeout(manager, {
    timeoutSeconds: Number(query.get('idle')),
    warningSeconds: 300,
    onCountdown: (seconds) => (api.countdown = seconds),
  });
}
manager.subscribe(() => {
  if (who() !== (api.history.at(-1) ?? 'unknown')) api.history.push(who());
});
void manager.silentLogin();
