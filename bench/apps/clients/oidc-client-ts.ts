import { UserManager, WebStorageStateStore } from 'oidc-client-ts';
import {
  callApiWith,
  type Client,
  CLIENT_ID,
  isCallback,
  ISSUER,
  leaveCallback,
  REDIRECT_URI,
  SCOPE,
} from './client';

export async function start(): Promise<Client> {
  const users = new UserManager({
    authority: ISSUER,
    client_id: CLIENT_ID,
    redirect_uri: REDIRECT_URI,
    scope: SCOPE,
    automaticSilentRenew: true,
    userStore: new WebStorageStateStore({ store: localStorage }),
  });
  if (isCallback()) await users.signinCallback().then(leaveCallback);
  return {
    login: () => users.signinRedirect(),
    logout: () => users.revokeTokens().finally(() => users.removeUser()),
    isSignedIn: async () => (await users.getUser())?.expired === false,
    async callApi() {
      const stored = await users.getUser();
      const user = stored?.expired ? await users.signinSilent() : stored;
      return callApiWith(user?.access_token);
    },
  };
}
