import {
  AuthRejection,
  ɵisToken as isToken,
  type LifecycleTokens,
  ɵreadJwtClaims as readJwtClaims,
} from 'authogonal/core';
import { None, processRefreshTokenResponse, refreshTokenGrantRequest } from 'oauth4webapi';
import type { Settings } from '../config';
import { bodyOf, invalidReply } from './failures';
import type { Provider } from './provider';
import { claimsOf, dataOf, onProviderTime, toTokens } from './tokens';

export async function refresh(
  { server, client, send }: Provider,
  { dpop }: Settings,
  held: LifecycleTokens,
): Promise<LifecycleTokens> {
  const person = claimsOf(held).sub;
  const data = dataOf(held);
  if (data.keyId && data.keyId !== (await dpop?.ɵkeyId(data.keyId))) {
    throw new AuthRejection("The session's DPoP key is gone.");
  }
  const response = await send('token', data.keyId, (options) =>
    refreshTokenGrantRequest(server, client, None(), held.refreshToken!, options),
  );

  const { id_token: idToken, ...rest } = await bodyOf(response);
  const sub = readJwtClaims(String(idToken))?.['sub'];
  if (sub && sub !== person) throw new AuthRejection('The tokens are for another user.');

  // The old refresh token is spent, so whatever is sound in this reply has to reach the core.
  return processRefreshTokenResponse(server, onProviderTime(client, response, idToken), response)
    .catch((error: Error) => {
      if (idToken === undefined) throw error;
      return processRefreshTokenResponse(server, client, new Response(JSON.stringify(rest)));
    })
    .then(
      (reply) => toTokens(reply, data),
      (error: Error) => {
        const refreshToken = rest['refresh_token'];
        return isToken(refreshToken) ? { accessToken: '', refreshToken } : invalidReply(error);
      },
    );
}
