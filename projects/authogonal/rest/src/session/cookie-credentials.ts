import type { UserCredentials } from 'authogonal/core';

declare module 'authogonal/core' {
  interface UserCredentialsDefinition {
    cookie: { remember: boolean };
  }
}

/**
 * Makes credentials for a session whose cookie the server has just set, for example during a
 * redirect. Log in with them to use that session. Start-up finds such a session by itself, except
 * after a logout.
 */
export function createCookieCredentials(): UserCredentials<'cookie'> {
  // The cookie's own lifetime decides whether the session outlives the browser.
  return { credentialType: 'cookie', credentials: { remember: true } };
}
