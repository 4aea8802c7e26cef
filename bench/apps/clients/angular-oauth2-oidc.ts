import { provideHttpClient } from '@angular/common/http';
import { createApplication } from '@angular/platform-browser';
import { OAuthService, OAuthStorage, provideOAuthClient } from 'angular-oauth2-oidc';
import { callApiWith, type Client, CLIENT_ID, ISSUER, REDIRECT_URI, SCOPE } from './client';

export async function start(): Promise<Client> {
  const { injector } = await createApplication({
    providers: [
      provideHttpClient(),
      provideOAuthClient(),
      { provide: OAuthStorage, useValue: localStorage },
    ],
  });
  const oauth = injector.get(OAuthService);
  oauth.configure({
    issuer: ISSUER,
    clientId: CLIENT_ID,
    redirectUri: REDIRECT_URI,
    responseType: 'code',
    scope: SCOPE,
    requireHttps: false,
  });
  oauth.setupAutomaticSilentRefresh();
  await oauth.loadDiscoveryDocumentAndTryLogin();
  return {
    login: async () => oauth.initCodeFlow(),
    logout: () => oauth.revokeTokenAndLogout(true).catch(() => oauth.logOut(true)),
    isSignedIn: () => oauth.hasValidAccessToken(),
    async callApi() {
      // hasValidAccessToken() allows ten minutes of clock skew, and this server allows none.
      const expired = oauth.getAccessTokenExpiration() <= Date.now();
      if (expired && oauth.getRefreshToken()) await oauth.refreshToken();
      return callApiWith(oauth.getAccessToken());
    },
  };
}
