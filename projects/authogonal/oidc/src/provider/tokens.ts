import {
  AuthRejection,
  type LifecycleTokens,
  ɵreadJwtClaims as readJwtClaims,
} from 'authogonal/core';
import { type Client, clockSkew, type TokenEndpointResponse } from 'oauth4webapi';
import type { OidcClaims } from '../config';

/** What a session keeps as `backendData`. */
export interface SessionData {
  readonly idToken: string;
  /** The thumbprint of the DPoP key that the login used. */
  readonly keyId?: string;
  /** Whether the access token needs proofs. A provider may bind the refresh token alone. */
  readonly bound?: boolean;
}

export function dataOf(tokens: LifecycleTokens): SessionData {
  return (tokens.backendData ?? {}) as SessionData;
}

/** The claims of the session's ID token, which was validated when it came. */
export function claimsOf(tokens: LifecycleTokens): OidcClaims {
  const claims = readJwtClaims(String(dataOf(tokens).idToken));
  if (!claims?.['sub']) throw new AuthRejection('The stored session has no ID token.');
  return claims as OidcClaims;
}

export function toTokens(
  reply: TokenEndpointResponse,
  before: Partial<SessionData>,
): LifecycleTokens {
  return {
    accessToken: reply.access_token,
    expiresIn: reply.expires_in,
    refreshToken: reply.refresh_token,
    refreshExpiresIn: Number(reply['refresh_expires_in']) || undefined,
    backendData: {
      idToken: reply.id_token ?? before.idToken,
      keyId: before.keyId,
      bound: reply.token_type === 'dpop',
    },
  };
}

/**
 * Has an ID token's times held against the provider's clock, since the device's may be hours out.
 * Where CORS hides `Date`, the token's `iat` serves: it has come straight from the token endpoint.
 */
export function onProviderTime(client: Client, response: Response, idToken: unknown): Client {
  const now =
    Date.parse(response.headers.get('date') ?? '') / 1000 ||
    Number(readJwtClaims(String(idToken))?.['iat']);
  return { ...client, [clockSkew]: now - Date.now() / 1000 };
}
