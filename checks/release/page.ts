// The same app on either build of the library, which a script before this one has loaded.
import type * as Library from './library';

declare const library: typeof Library;

const cookie = new URLSearchParams(location.search).get('cookie') as 'refresh' | 'session' | '';
const backend = library.restBackend({
  login: '/login',
  refresh: '/refresh',
  user: '/me',
  logout: '/logout',
  ...(cookie && { cookie }),
});
const manager = library.newAccessManagerBuilder<unknown>().setBackend(backend).build();
const authorizedFetch = library.createAuthorizedFetch(manager);

/** The user's id, or else the status. */
function who(): string {
  const { user, status } = manager.getState();
  return (user as { id: string } | null)?.id ?? status;
}

const api = {
  manager,
  who,
  /** Each value that `who` has had since start-up. */
  history: [] as string[],
  login: (userId: string, remember: boolean) =>
    manager.manualLogin(library.createLoginCredentials({ userId, password: 'any', remember })),
  /** The user whom the server answered, or else the status or the error's code. */
  request: (): Promise<string> =>
    authorizedFetch('/api', { method: 'POST' }).then(
      async (response) => (response.ok ? (await response.json()).id : String(response.status)),
      (error) => error.code ?? String(error),
    ),
};

declare global {
  const release: typeof api;
}
Object.assign(window, { release: api });

manager.subscribe(() => {
  if (who() !== (api.history.at(-1) ?? 'unknown')) api.history.push(who());
});
void manager.silentLogin();
