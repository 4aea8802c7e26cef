import {
  createAuthorizedFetch,
  LOGOUT_REQUESTED,
  startReauthentication,
  workerRelay,
} from 'authogonal/core';
import { createOidcCredentials, dpop, oidcBackend, type OidcBackendOptions } from 'authogonal/oidc';
import { pageSettings, startApp } from './start-app';

export interface FlowSettings extends Partial<OidcBackendOptions> {
  issuer: string;
  /** Like a login page with no button: it leaves for the provider as soon as the session ends. */
  logsInByItself?: boolean;
  withRelay?: boolean;
  withDpop?: boolean;
  asksAgain?: boolean;
}

declare global {
  interface Window {
    again: ReturnType<typeof startReauthentication>;
    /** Resolves with the API's JSON, or with the status or the code of its failure. */
    callApi(path: string): Promise<unknown>;
  }
}

const { logsInByItself, withRelay, withDpop, asksAgain, ...options } = pageSettings<FlowSettings>();
startApp(
  oidcBackend({
    clientId: 'spa',
    redirectUri: '/callback',
    scope: 'openid offline_access',
    relay: withRelay ? workerRelay() : undefined,
    dpop: withDpop ? dpop() : undefined,
    ...options,
    params: { prompt: 'consent', ...options.params },
  }),
  `${options.issuer}/api/ping`,
);

const { manager } = window;
const logIn = () => void manager.manualLogin(createOidcCredentials());
if (logsInByItself) manager.subscribe(({ type }) => type === LOGOUT_REQUESTED && logIn());
if (asksAgain) window.again = startReauthentication(manager, { isGuardedPageOpen: () => true });

const apiFetch = createAuthorizedFetch(manager, { apiUrls: [`${options.issuer}/api`] });
window.callApi = (path) =>
  apiFetch(`${options.issuer}/api/${path}`).then(
    (response) => (response.ok ? response.json() : response.status),
    (error) => error.code,
  );

document.body.innerHTML = '<label>Draft <input></label><button>Log in</button>';
document.querySelector('button')!.onclick = logIn;
