import {
  AuthRejection,
  type LifecycleTokens,
  ɵreadJwtClaims as readJwtClaims,
} from 'authogonal/core';
import {
  type AuthorizationServer,
  type Client,
  clockSkew,
  type TokenEndpointResponse,
} from 'oauth4webapi';
import type { OidcClaims, Settings } from '../config';

/** What a session keeps as `backendData`. */
export interface SessionData {
  readonly idToken: string;
  /** The thumbprint of the DPoP key that the login used. */
  readonly keyId?: string;
  /** Whether the access token needs proofs. A provider may bind the refresh token alone. */
  readonly bound?: boolean;
  /** The API that the login asked a token for (RFC 8707). */
  readonly resource?: string;
  /** Kept so that a logout can leave at once, with no discovery first. */
  readonly revocationEndpoint?: string;
  /** Set where the provider has no user info endpoint. */
  readonly noUserInfo?: boolean;
}

/** Empty for tokens that did not come from this back end. */
export function dataOf(tokens: LifecycleTokens): SessionData {
  return (tokens.backendData ?? {}) as SessionData;
}

/** The claims of the session's ID token, which was validated when it came. */
export function claimsOf(tokens: LifecycleTokens): OidcClaims {
  const claims = readJwtClaims(String(dataOf(tokens).idToken));
  if (!claims?.['sub']) throw new AuthRejection('The stored session has no ID token.');
  return claims as OidcClaims;
}

/** Whether two ID tokens are known to name different people. */
export function nameOthers(idToken: unknown, other: unknown): boolean {
  const [mine, theirs] = [idToken, other].map((token) => readJwtClaims(String(token)));
  if (!mine?.['sub'] || !theirs?.['sub']) return false;
  const isOtherTenant = !!mine['tid'] && !!theirs['tid'] && mine['tid'] !== theirs['tid'];
  return mine['sub'] !== theirs['sub'] || isOtherTenant;
}

/** The app's further parameters for a token request. A login's `resource` goes with each of them. */
export function tokenParamsOf(
  { tokenParams }: Settings,
  { resource }: Partial<SessionData>,
): Record<string, string> {
  return { ...(resource && { resource }), ...tokenParams };
}

/** `before` is the login's trip, or the session that was renewed. */
export function toTokens(
  reply: TokenEndpointResponse,
  before: Partial<SessionData>,
  server: AuthorizationServer,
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
      resource: before.resource,
      revocationEndpoint: server.revocation_endpoint,
      noUserInfo: server.userinfo_endpoint ? undefined : true,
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
