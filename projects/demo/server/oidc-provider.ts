import { generateKeyPairSync, randomBytes } from 'node:crypto';
import Provider, { type Configuration } from 'oidc-provider';
import { listen } from './listen';
import { interact, logoutPage, page } from './oidc-pages';
import { OidcRecords } from './oidc-store';
import type { Identity } from './sessions';
import { findUser } from './users';

export interface OidcProviderOptions {
  /** Logins may return to `/` or `/callback` there, and logouts to `/`. */
  readonly appOrigin: string;
  /** Default: a free one. */
  readonly port?: number;
  /** Default: 300. */
  readonly accessTokenSeconds?: number;
  /** Whether each DPoP proof must carry the server's nonce. Default: false. */
  readonly requireDpopNonce?: boolean;
}

export interface OidcProvider {
  /** `/api/ping` there answers whoever has a good Bearer or DPoP token. */
  readonly issuer: string;
  readonly clientId: string;
  /** Whose Bearer token this is. An API in another process would use token introspection. */
  identify(accessToken: string): Promise<Identity | undefined>;
  expireAccessTokens(): void;
  revokeRefreshTokens(): void;
  /** Makes every login so far count as long ago. */
  ageLogins(): void;
  endSessions(): void;
  close(): Promise<void>;
}

const CLIENT_ID = 'spa';
const DAY = 86_400;

/** Starts an OpenID Connect provider on loopback, with one public client. */
export async function startOidcProvider(options: OidcProviderOptions): Promise<OidcProvider> {
  const { server, origin: issuer, close } = await listen(options.port);
  const records = new Map<string, OidcRecords>();
  const adapter = (kind: string): OidcRecords =>
    records.get(kind) ?? records.set(kind, new OidcRecords()).get(kind)!;

  const configuration = { ...configure(options), adapter };
  const provider = new Provider(issuer, configuration);
  const serveProvider = provider.callback();
  // User info under a second name, so that the package's own Bearer and DPoP checks guard it.
  const routes = { userinfo: '/api/ping' };
  const servePing = new Provider(issuer, { ...configuration, routes }).callback();

  server.on('request', (request, response) => {
    if (request.url?.startsWith('/api/ping')) return servePing(request, response);
    if (!request.url?.startsWith('/interaction/')) return serveProvider(request, response);
    return interact(provider, request, response).catch(() => {
      response.writeHead(400, { 'Content-Type': 'text/html' });
      response.end(page('This sign-in has expired', '<p>Go back to the app and start again.</p>'));
    });
  });

  return {
    issuer,
    clientId: CLIENT_ID,
    identify: async (accessToken) => {
      const token = await provider.AccessToken.find(accessToken);
      // A token bound to a key is worth nothing without its proof.
      if (!token || token.isSenderConstrained()) return undefined;
      const authTime = Number(token.extra?.['auth_time']);
      return {
        userId: token.accountId,
        organisationId: token.extra?.['org'],
        expiresAt: token.exp! * 1000,
        loginAt: authTime * 1000,
      };
    },
    expireAccessTokens: () => adapter('AccessToken').clear(),
    revokeRefreshTokens: () => adapter('RefreshToken').clear(),
    ageLogins: () => {
      const authTime = Math.floor(Date.now() / 1000) - DAY;
      adapter('Session').changeAll({ loginTs: authTime });
      adapter('RefreshToken').changeAll({ authTime });
      adapter('AccessToken').changeAll({ extra: { auth_time: authTime } });
    },
    endSessions: () => records.forEach((kind) => kind.clear()),
    close,
  };
}

function configure({
  appOrigin,
  accessTokenSeconds = 300,
  requireDpopNonce = false,
}: OidcProviderOptions): Configuration {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  return {
    clients: [
      {
        client_id: CLIENT_ID,
        token_endpoint_auth_method: 'none',
        grant_types: ['authorization_code', 'refresh_token'],
        redirect_uris: [`${appOrigin}/`, `${appOrigin}/callback`],
        post_logout_redirect_uris: [`${appOrigin}/`],
      },
    ],
    clientBasedCORS: (_context, origin) => origin === appOrigin,
    claims: {
      openid: ['sub'],
      profile: ['preferred_username', 'name', 'bio', 'roles', 'organisationId', 'organisations'],
    },
    findAccount: (_context, sub) => {
      const user = findUser(sub);
      if (!user) return undefined;
      return { accountId: sub, claims: () => ({ ...user, sub, preferred_username: sub }) };
    },
    extraTokenClaims: ({ oidc: { entities } }) => ({
      auth_time: (entities.AuthorizationCode ?? entities.RefreshToken)?.authTime,
      org: findUser(entities.Account?.accountId)?.organisationId,
    }),
    rotateRefreshToken: true,
    // The default honours a token for 15 seconds past its expiry.
    clockTolerance: 0,
    ttl: {
      AccessToken: accessTokenSeconds,
      IdToken: 3600,
      Interaction: 600,
      RefreshToken: DAY,
      Grant: DAY,
      Session: DAY,
    },
    cookies: { keys: [randomBytes(32).toString('hex')] },
    jwks: { keys: [privateKey.export({ format: 'jwk' })] },
    renderError: (context, error) => void (context.body = error),
    features: {
      devInteractions: { enabled: false },
      revocation: { enabled: true },
      dPoP: { enabled: true, nonceSecret: randomBytes(32), requireNonce: () => requireDpopNonce },
      rpInitiatedLogout: {
        logoutSource: (context, form) => void (context.body = logoutPage(form)),
        postLogoutSuccessSource: (context) => void (context.body = page('Signed out')),
      },
    },
  };
}
