import { AuthError, type LifecycleTokens } from 'authogonal/core';
import { answered, type Call, type Client } from '../calls/client';

/**
 * While a cookie session lives, as after a logout made offline, some servers redirect a login
 * without reading it. Taking that for a success would sign anyone in as the last user.
 */
export async function endEarlierSession(
  client: Client,
  logout: Call<LifecycleTokens>,
): Promise<void> {
  const reply = await client.send(logout);
  if (!reply.ok && reply.status !== 401)
    throw new AuthError('unavailable', answered('logout', reply));
}
