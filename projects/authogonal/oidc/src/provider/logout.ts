import {
  type LifecycleTokens,
  ɵsystemClock as systemClock,
  ɵwithin as within,
} from 'authogonal/core';
import { customFetch, None, revocationRequest } from 'oauth4webapi';
import type { Settings } from '../config';
import { leaveFor, type Page, redirectUriOf } from '../page';
import type { Provider } from './provider';
import { dataOf } from './tokens';

/** How long a slow revocation may hold up the redirect. It goes on after the page has left. */
const REVOCATION_WAIT = 2_000;

/** Revokes both, since a provider need not end the one with the other (RFC 7009, section 2.1). */
export async function revokeTokens(
  { server, client, options }: Provider,
  { refreshToken, accessToken }: LifecycleTokens,
): Promise<void> {
  if (!server.revocation_endpoint) return;
  const requests = Object.entries({ refresh_token: refreshToken, access_token: accessToken }).map(
    ([hint, token]) =>
      token &&
      revocationRequest(server, client, None(), token, {
        ...options,
        additionalParameters: { token_type_hint: hint },
        [customFetch]: (url, init) => fetch(url, { ...init, keepalive: true }),
      }),
  );
  await within(systemClock, REVOCATION_WAIT, Promise.allSettled(requests)).catch(() => undefined);
}

/** RP-initiated logout. Offline, it would only trade the app for the browser's error page. */
export function endProviderSession(
  { server }: Provider,
  { clientId, postLogoutRedirectUri }: Settings,
  page: Page,
  tokens: LifecycleTokens,
): void {
  if (postLogoutRedirectUri === false || !server.end_session_endpoint || !page.navigator.onLine)
    return;
  leaveFor(page, server.end_session_endpoint, {
    client_id: clientId,
    id_token_hint: dataOf(tokens).idToken,
    post_logout_redirect_uri: redirectUriOf(page, postLogoutRedirectUri),
  });
}
