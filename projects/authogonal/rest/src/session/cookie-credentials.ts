import type { UserCredentials } from 'authogonal/core';

declare module 'authogonal/core' {
  interface UserCredentialsDefinition {
    cookie: { remember: boolean };
  }
}

/**
 * Log in with these to adopt a session whose cookie the server has just set, as after a redirect.
 * Start-up finds such a session itself, except after a logout.
 */
export function createCookieCredentials(): UserCredentials<'cookie'> {
  // The cookie's own lifetime decides whether the session outlives the browser.
  return { credentialType: 'cookie', credentials: { remember: true } };
}
