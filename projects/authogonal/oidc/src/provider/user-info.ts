import type { LifecycleTokens } from 'authogonal/core';
import { clockTolerance, processUserInfoResponse, userInfoRequest } from 'oauth4webapi';
import type { OidcClaims, Settings } from '../config';
import { invalidReply } from './failures';
import type { Provider } from './provider';
import { claimsOf, dataOf } from './tokens';

/** These describe a token and not the person, so they stay out of the state. */
const ABOUT_THE_TOKEN = /^(iss|aud|azp|exp|iat|nbf|jti|nonce|sid|session_state|(at|c|s)_hash)$/;

export async function loadUser<U>(
  discover: () => Promise<Provider>,
  { userInfo = true, mapUser }: Settings<U>,
  tokens: LifecycleTokens,
): Promise<U> {
  const all = {
    ...claimsOf(tokens),
    ...(userInfo && (await askProvider(await discover(), tokens))),
  };
  const claims = Object.fromEntries(
    Object.entries(all).filter(([name]) => !ABOUT_THE_TOKEN.test(name)),
  ) as OidcClaims;
  return mapUser ? mapUser(claims) : (claims as U);
}

async function askProvider(
  { server, client, send }: Provider,
  tokens: LifecycleTokens,
): Promise<object> {
  if (!server.userinfo_endpoint) return {};
  const { keyId, bound } = dataOf(tokens);
  const response = await send('user info', bound ? keyId : undefined, (options) =>
    userInfoRequest(server, client, tokens.accessToken, options),
  );
  // A signed reply may carry times, but it was made just now, whatever the device's clock says.
  const anyClock = { ...client, [clockTolerance]: Number.MAX_SAFE_INTEGER };
  return processUserInfoResponse(server, anyClock, claimsOf(tokens).sub, response).catch(
    invalidReply,
  );
}
