import type { LifecycleTokens } from 'authogonal/core';
import { customFetch, None, revocationRequest } from 'oauth4webapi';
import { isSecureUrl, type Settings } from '../config';
import { errorCodeOf, refusalOf, verdictOf } from './failures';
import { type Discover, requestOptionsOf } from './provider';
import { dataOf } from './tokens';

/**
 * Revokes both tokens, since a provider need not end the one with the other (RFC 7009, section 2.1).
 * The requests leave at once and outlive the page. Rejects where the provider was not told.
 */
export async function revokeTokens(
  discover: Discover,
  settings: Settings,
  tokens: LifecycleTokens,
): Promise<void> {
  const stored = dataOf(tokens).revocationEndpoint;
  const endpoint = isSecureUrl(stored) ? stored : (await discover()).server.revocation_endpoint;
  if (!endpoint) return;
  const server = { issuer: settings.issuer, revocation_endpoint: endpoint };

  async function revoke(hint: string, token: string | undefined, isVital: boolean): Promise<void> {
    if (!token) return;
    const client = { client_id: settings.clientId };
    const response = await revocationRequest(server, client, None(), token, {
      ...requestOptionsOf(settings),
      additionalParameters: { token_type_hint: hint },
      [customFetch]: (url, init) => fetch(url, { ...init, keepalive: true }),
    });
    if (response.ok || (await errorCodeOf(response)) === 'unsupported_token_type') return;
    if ((await verdictOf(response, 'logout')) === 'outage')
      throw await refusalOf(response, 'outage');
    // Never a rejection: the core would answer one by renewing, and new tokens would fare no better.
    if (isVital) throw await refusalOf(response, 'inconclusive');
  }

  // Many providers cannot revoke an access token, which soon runs out by itself.
  await Promise.all([
    revoke('refresh_token', tokens.refreshToken, true),
    revoke('access_token', tokens.accessToken, !tokens.refreshToken),
  ]);
}
