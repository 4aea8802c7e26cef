import { AuthError } from 'authogonal/core';
import {
  allowInsecureRequests,
  type AuthorizationServer,
  type Client,
  discoveryRequest,
  type DPoPHandle,
  processDiscoveryResponse,
} from 'oauth4webapi';
import { isSecureUrl, type Settings } from '../config';
import { invalidReply, requireSuccess } from './failures';

export interface RequestOptions {
  readonly [allowInsecureRequests]: boolean;
  readonly DPoP?: DPoPHandle;
}

/** The provider as discovered, and the way to call it. */
export interface Provider {
  readonly server: AuthorizationServer;
  readonly client: Client;
  readonly options: RequestOptions;
  /** Sends a request, with a DPoP proof if there is a `keyId`. Throws unless it succeeds. */
  send(
    kind: 'token' | 'user info',
    keyId: string | undefined,
    request: (options: RequestOptions) => Promise<Response>,
  ): Promise<Response>;
}

const DISCOVERY_LIMIT = 15_000;
const REQUIRED = ['authorization_endpoint', 'token_endpoint'];
const OPTIONAL = ['userinfo_endpoint', 'revocation_endpoint', 'end_session_endpoint'];

/** Discovers at first use, and again only after a failure. */
export function createDiscovery(settings: Settings): () => Promise<Provider> {
  let discovering: Promise<Provider> | undefined;
  return () =>
    (discovering ??= discover(settings).catch((error: unknown) => {
      discovering = undefined;
      throw error;
    }));
}

/** No failure here has a `status`: it would pass for a verdict on the session's tokens. */
async function discover({ issuer, clientId, dpop }: Settings): Promise<Provider> {
  const url = new URL(issuer);
  const options = { [allowInsecureRequests]: url.protocol === 'http:' };
  const signal = AbortSignal.timeout(DISCOVERY_LIMIT);
  const response = await discoveryRequest(url, { ...options, signal }).catch(() => undefined);
  if (!response?.ok) {
    const status = response ? ` (discovery: ${response.status})` : '';
    const error = new AuthError('unavailable', `The sign-in provider is unavailable${status}.`);
    throw Object.assign(error, { headers: response?.headers });
  }

  const server = await processDiscoveryResponse(url, response).catch(invalidReply);
  for (const name of [...REQUIRED, ...OPTIONAL.filter((optional) => server[optional])]) {
    if (!isSecureUrl(server[name])) invalidReply(new Error(`"${name}" is not an https URL`));
  }

  return {
    server,
    client: { client_id: clientId },
    options,
    async send(kind, keyId, request): Promise<Response> {
      const resourceUrl = kind === 'token' ? undefined : server.userinfo_endpoint;
      const reply = await (dpop && keyId
        ? dpop.ɵsend(resourceUrl, keyId, (DPoP) => request({ ...options, DPoP }))
        : request(options));
      await requireSuccess(reply, `${kind} request`);
      return reply;
    },
  };
}
