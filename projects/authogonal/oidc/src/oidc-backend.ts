import type { AuthBackend, LifecycleTokens, LogoutInfo, UserCredentials } from 'authogonal/core';
import { type OidcClaims, type OidcBackendOptions, readConfig } from './config';
import { type Arrival, exchangeCode, takeArrival } from './login/arrive';
import type { OidcCredentials } from './login/credentials';
import { depart } from './login/depart';
import type { Page } from './page';
import { endProviderSession, revokeTokens } from './provider/logout';
import { createDiscovery } from './provider/provider';
import { refresh } from './provider/refresh';
import { claimsOf } from './provider/tokens';
import { loadUser } from './provider/user-info';

/** The credentials of either half of a login. Only `resume` makes those with an arrival. */
type Half = OidcCredentials & { readonly arrival?: Arrival };

/**
 * A back end for an OpenID Connect provider, by the authorization code flow with PKCE. Log in with
 * `createOidcCredentials()`. Throws where the configuration cannot work.
 */
export function oidcBackend<U = OidcClaims>(config: OidcBackendOptions<U>): AuthBackend<U> {
  return oidcBackendOn(globalThis, config);
}

export function oidcBackendOn<U>(page: Page, config: OidcBackendOptions<U>): AuthBackend<U> {
  const settings = readConfig(config);
  const { name, dpop } = settings;
  const discover = createDiscovery(settings);

  function authenticate({ credentials }: { credentials?: Half }): Promise<LifecycleTokens> {
    return credentials?.arrival
      ? exchangeCode(discover, credentials.arrival)
      : depart(discover, settings, page, credentials ?? {});
  }

  function resume(): UserCredentials | undefined {
    // Outside a browser there is no address to read.
    const arrival = page.document && takeArrival(page, name);
    const credentials: Half = { arrival, remember: arrival?.trip?.remember };
    return arrival && ({ credentialType: name, credentials } as UserCredentials);
  }

  async function revoke(
    tokens: LifecycleTokens,
    { reason }: LogoutInfo,
    live?: LifecycleTokens,
  ): Promise<void> {
    // Two logins of one person may share a grant, which revoking ends (RFC 7009, section 2.1).
    if (reason !== 'user' && live && claimsOf(live).sub === claimsOf(tokens).sub) return;
    const provider = await discover();
    await revokeTokens(provider, tokens);
    if (reason === 'user') endProviderSession(provider, settings, page, tokens);
  }

  return {
    name,
    authenticators: { [name]: { authenticate } },
    resume,
    revoke,
    refresh: async (tokens) => refresh(await discover(), settings, tokens),
    loadUser: (tokens) => loadUser(discover, settings, tokens),
    ...dpop?.ɵhooks,
  };
}
