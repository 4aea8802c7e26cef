import { createAuth0Client } from '@auth0/auth0-spa-js';
import {
  callApiWith,
  type Client,
  CLIENT_ID,
  isCallback,
  leaveCallback,
  REDIRECT_URI,
} from './client';

export async function start(): Promise<Client> {
  const auth0 = await createAuth0Client({
    domain: location.origin,
    clientId: CLIENT_ID,
    useRefreshTokens: true,
    cacheLocation: 'localstorage',
    authorizationParams: { redirect_uri: REDIRECT_URI },
  });
  if (isCallback()) await auth0.handleRedirectCallback().then(leaveCallback);
  return {
    login: () => auth0.loginWithRedirect(),
    logout: () => auth0.revokeRefreshToken().finally(() => auth0.logout({ openUrl: false })),
    isSignedIn: () => auth0.isAuthenticated(),
    callApi: async () => callApiWith(await auth0.getTokenSilently()),
  };
}
