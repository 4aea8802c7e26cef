import { createOidcCredentials, dpop, oidcBackend, type OidcCredentials } from 'authogonal/oidc';
import { pageSettings, startApp } from './start-app';

declare global {
  interface Window {
    signOn(credentials?: OidcCredentials): void;
  }
}

const { issuer, clientId, withDpop } = pageSettings<{
  issuer: string;
  clientId: string;
  withDpop: boolean;
}>();

startApp(
  oidcBackend({
    issuer,
    clientId,
    redirectUri: '/callback',
    scope: 'openid profile offline_access',
    params: { prompt: 'consent' },
    dpop: withDpop ? dpop() : undefined,
  }),
  `${issuer}/api/ping`,
);
window.signOn = (credentials) =>
  void window.manager.manualLogin(createOidcCredentials(credentials));
