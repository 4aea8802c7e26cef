import type { UserCredentials } from 'authogonal/core';

/** The options of one login at an OpenID Connect provider. */
export interface OidcCredentials {
  /** Whether the session continues after a browser restart. Default: false. */
  remember?: boolean;
  /**
   * The route to return to after the login. Default: the current page. The default is also used if
   * the URL is outside the app.
   */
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
 * Makes credentials for an OpenID Connect login. A login with them sends the browser to the
 * provider, and finishes when the app starts again. During re-authentication, the login opens a
 * second window instead, and the page stays open.
 */
export function createOidcCredentials(credentials: OidcCredentials = {}): UserCredentials<'oidc'> {
  return { credentialType: 'oidc', credentials };
}
