import type { UserCredentials } from 'authogonal/core';

/** The options of one login at an OpenID Connect provider. */
export interface OidcCredentials {
  /** Whether the session outlives a browser restart. Default: false. */
  remember?: boolean;
  /** The route to come back to. Default, and for any URL outside the app: the current page. */
  returnUrl?: string;
  /** Parameters for this one authorization request, such as `login_hint` or `prompt`. */
  params?: Record<string, string>;
}

declare module 'authogonal/core' {
  interface UserCredentialsDefinition {
    oidc: OidcCredentials;
  }
}

/**
 * Logging in with these leaves the page for the provider, and the login ends at the next start-up.
 * While re-authentication is asked for, it opens a second window instead, and the page stays.
 */
export function createOidcCredentials(credentials: OidcCredentials = {}): UserCredentials<'oidc'> {
  return { credentialType: 'oidc', credentials };
}
