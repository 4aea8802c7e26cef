import {
  type LifecycleTokens,
  type LogoutInfo,
  ɵsystemClock as systemClock,
  ɵwithin as within,
} from 'authogonal/core';
import type { Flow } from '../flow';
import { redirectUriOf, withParams } from '../page';
import { revokeTokens } from './revoke';
import { dataOf, nameOthers } from './tokens';

/** How long a slow revocation may hold up the redirect. It goes on after the page has left. */
const REVOCATION_WAIT = 2_000;

/** Revokes the tokens and, for the person's own logout, leaves for the provider's. */
export async function logOut(
  flow: Flow,
  tokens: LifecycleTokens,
  { reason, ɵrepeat: isRepeat }: LogoutInfo,
  live: LifecycleTokens | undefined,
): Promise<void> {
  const { settings, page, discover, logoutMark } = flow;
  const isLogout = (reason === 'user' || reason === 'idle') && !isRepeat;
  // Two logins of one person may share a grant, which revoking ends (RFC 7009, section 2.1).
  if (!isLogout && live && !nameOthers(dataOf(live).idToken, dataOf(tokens).idToken)) return;

  const revoking = revokeTokens(discover, settings, tokens);
  if (!isLogout || settings.postLogoutRedirectUri === false) return revoking;

  // An idle page stays to say why. Offline, leaving would trade the app for the browser's error page.
  const leaves = reason === 'user' && page.navigator.onLine;
  logoutMark.set(leaves);
  if (leaves) await endProviderSession(flow, tokens, revoking);
  return revoking;
}

/** RP-initiated logout. */
async function endProviderSession(
  { settings, page, discover, logoutMark }: Flow,
  tokens: LifecycleTokens,
  revoking: Promise<void>,
): Promise<void> {
  const [provider] = await Promise.all([
    discover().catch(() => undefined),
    within(systemClock, REVOCATION_WAIT, revoking).catch(() => undefined),
  ]);
  const endpoint = provider?.server.end_session_endpoint;
  logoutMark.set(!!endpoint);
  if (!endpoint) return;

  const returnUri = redirectUriOf(page, settings.postLogoutRedirectUri || undefined);
  logoutMark.expectReturnTo(returnUri);
  const params = {
    ...settings.logoutParams,
    client_id: settings.clientId,
    id_token_hint: dataOf(tokens).idToken,
    post_logout_redirect_uri: returnUri,
  };
  page.location.assign(withParams(endpoint, params));
}
