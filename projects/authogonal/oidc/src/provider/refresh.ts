import {
  AuthRejection,
  type LifecycleTokens,
  ɵisToken as isToken,
  type ɵRelayFetch as RelayFetch,
} from 'authogonal/core';
import {
  customFetch,
  None,
  processRefreshTokenResponse,
  refreshTokenGrantRequest,
  type TokenEndpointResponse,
} from 'oauth4webapi';
import type { Settings } from '../config';
import { bodyOf, invalidReply, refusalOf, verdictOf } from './failures';
import type { Provider } from './provider';
import { serverOfToken } from './tenant';
import { claimsOf, dataOf, nameOthers, onProviderTime, tokenParamsOf, toTokens } from './tokens';

/** Spends the refresh token, through `relayFetch` where the app has a relay. */
export async function refresh(
  provider: Provider,
  settings: Settings,
  held: LifecycleTokens,
  relayFetch?: RelayFetch,
): Promise<LifecycleTokens> {
  const { server, client, send } = provider;
  claimsOf(held); // Throws for a session that has lost its ID token.
  const data = dataOf(held);
  if (data.keyId && data.keyId !== (await settings.dpop?.ɵkeyId(data.keyId))) {
    throw new AuthRejection("The session's DPoP key is gone.");
  }
  const response = await send('refresh', data.keyId, (options) =>
    refreshTokenGrantRequest(server, client, None(), held.refreshToken!, {
      ...options,
      additionalParameters: tokenParamsOf(settings, data),
      [customFetch]: relayFetch,
    }),
  );

  const body = await bodyOf(response);
  if (nameOthers(body['id_token'], data.idToken)) {
    throw new AuthRejection('The tokens are for another user.');
  }
  if (!body['access_token'] && !body['refresh_token']) {
    const verdict = await verdictOf(response, 'refresh');
    if (verdict !== 'inconclusive') throw await refusalOf(response, verdict);
  }

  // The old refresh token is spent, so whatever is sound in this reply has to reach the core.
  try {
    return toTokens(await validate(provider, response, body, data.idToken), data, server);
  } catch (error) {
    const refreshToken = body['refresh_token'];
    return isToken(refreshToken) ? { accessToken: '', refreshToken } : invalidReply(error as Error);
  }
}

/** The tokens of a renewal's reply, unvalidated: they are only to be recognised or revoked. */
export async function peekAtTokens(response: Response): Promise<LifecycleTokens> {
  const body = await bodyOf(response);
  return {
    accessToken: body['access_token'] as string,
    refreshToken: body['refresh_token'] as string | undefined,
    backendData: { idToken: body['id_token'] },
  };
}

/** Leaves out a new ID token that is not valid, and takes the rest. */
async function validate(
  { server, client }: Provider,
  response: Response,
  { id_token: idToken, ...rest }: Record<string, unknown>,
  heldIdToken: string,
): Promise<TokenEndpointResponse> {
  try {
    const timed = onProviderTime(client, response, idToken);
    return await processRefreshTokenResponse(serverOfToken(server, heldIdToken), timed, response);
  } catch (error) {
    if (idToken === undefined) throw error;
    return processRefreshTokenResponse(server, client, new Response(JSON.stringify(rest)));
  }
}
