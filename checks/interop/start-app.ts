// Runs in the browser: the smallest app that the scenarios can drive.
import {
  type AccessManager,
  type AuthBackend,
  createAuthorizedFetch,
  newAccessManagerBuilder,
} from 'authogonal/core';

declare global {
  interface Window {
    settings: unknown;
    manager: AccessManager<unknown>;
    /** Calls the protected API, and resolves with the status. */
    ping(): Promise<number>;
  }
}

export function pageSettings<T>(): T {
  return window.settings as T;
}

export function startApp(backend: AuthBackend<unknown>, pingUrl: string): void {
  const manager = newAccessManagerBuilder().setBackend(backend).build();
  const authorizedFetch = createAuthorizedFetch(manager, { apiUrls: [pingUrl] });
  window.manager = manager;
  window.ping = async () => (await authorizedFetch(pingUrl)).status;
  void manager.silentLogin();
}
