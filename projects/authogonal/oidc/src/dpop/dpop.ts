import type { ApiRequest, ApiResponse, LifecycleTokens } from 'authogonal/core';
import {
  allowInsecureRequests,
  customFetch,
  DPoP,
  type DPoPHandle,
  modifyAssertion,
  protectedResourceRequest,
} from 'oauth4webapi';
import type { Dpop } from '../dpop-option';
import { challengeErrorOf, errorCodeOf } from '../provider/failures';
import { dataOf } from '../provider/tokens';
import { loadKeyPair } from './key-store';
import { createServerClock } from './server-clock';

/** One for the time and one for the nonce. */
const MOST_RESENDS = 2;
/** Its nonce is not a resource server's, even on the same origin (RFC 9449, section 9). */
const TOKEN_ENDPOINT = 'token';

/**
 * Makes the value for the `dpop` option. It binds the tokens to a non-extractable key that all tabs
 * share (RFC 9449). Call it once for each back end.
 */
export function dpop(): Dpop {
  const clock = createServerClock();
  const nonces = new Map<string, string>();
  let cached: DPoPHandle | undefined;
  let correcting: Promise<unknown> | undefined;

  /** Reads the store again for an unknown key: site data may have been cleared under this tab. */
  async function handleFor(keyId: string | undefined): Promise<DPoPHandle> {
    if (cached && (await cached.calculateThumbprint()) === keyId) return cached;
    return (cached = DPoP({}, await loadKeyPair(), {
      [modifyAssertion](_header, proof): void {
        proof['iat'] = clock.now();
        proof['nonce'] = nonces.get(
          proof['ath'] ? urlOf(proof['htu'] as string).origin : TOKEN_ENDPOINT,
        );
      },
    }));
  }

  function noteNonce(server: string, { headers }: ApiResponse): boolean {
    const nonce = headers.get('dpop-nonce');
    if (nonce) nonces.set(server, nonce);
    return !!nonce;
  }

  async function prove(
    { method, url }: ApiRequest,
    tokens: LifecycleTokens,
  ): Promise<Record<string, string>> {
    await correcting;
    let proven!: Record<string, string>;
    // oauth4webapi makes proofs only for requests that it sends, so this one is stopped at the door.
    await protectedResourceRequest(tokens.accessToken, method, urlOf(url), undefined, undefined, {
      DPoP: await handleFor(dataOf(tokens).keyId),
      [allowInsecureRequests]: true,
      [customFetch]: async (_url, { headers }) => {
        proven = { Authorization: headers['authorization']!, DPoP: headers['dpop']! };
        return new Response();
      },
    });
    return proven;
  }

  return {
    ɵkeyId: async (expected) => (await handleFor(expected)).calculateThumbprint(),
    async ɵsend(resourceUrl, keyId, request): Promise<Response> {
      const server = resourceUrl ? urlOf(resourceUrl).origin : TOKEN_ENDPOINT;
      const handle = await handleFor(keyId);
      for (let resends = 0; ; resends++) {
        const response = await request(handle);
        const hasNonce = noteNonce(server, response);
        if (resends === MOST_RESENDS || ![400, 401].includes(response.status)) return response;
        const code = await errorCodeOf(response);
        // Providers differ in what they call a proof with the wrong time, but not in these two.
        if (code === 'invalid_grant' || code === 'invalid_token') return response;
        const mended = (code === 'use_dpop_nonce' && hasNonce) || (await clock.correct(response));
        if (!mended) return response;
      }
    },
    ɵhooks: {
      authorize: (request, tokens) =>
        dataOf(tokens).bound
          ? prove(request, tokens)
          : { Authorization: `Bearer ${tokens.accessToken}` },
      shouldResend({ url }, response): boolean {
        const hasNonce = noteNonce(urlOf(url).origin, response);
        const code = response.status === 401 && challengeErrorOf(response);
        if (code !== 'invalid_dpop_proof') return code === 'use_dpop_nonce' && hasNonce;
        correcting ??= clock.correct(response).finally(() => (correcting = undefined));
        return true;
      },
    },
  };
}

function urlOf(url: string): URL {
  return new URL(url, document.baseURI);
}
