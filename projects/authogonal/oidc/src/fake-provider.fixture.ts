import { base64url, calculateJwkThumbprint, EmbeddedJWK, jwtVerify } from 'jose';

export const ISSUER = 'https://id.example.test';
export const API = 'https://api.example.test';

type Fields = Record<string, unknown>;

export function json(body: unknown, status = 200, headers: Record<string, string> = {}) {
  return Response.json(body, { status, headers });
}

async function sha256(text: string) {
  return base64url.encode(
    new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text))),
  );
}

/** A strict provider and an API behind `fetch`. Codes and refresh tokens work once. */
export class FakeProvider {
  /** Laid over the discovery document, the next ID tokens and the next token replies. */
  metadata: Fields = {};
  idClaims: Fields = {};
  tokenReply: Fields = {};
  /** Answers in the provider's place, by path. The app's own server is at `/`. */
  overrides: Record<string, (() => Response | Promise<Response>) | undefined> = {};
  /** The nonce that proofs must carry, by path. */
  nonces: Record<string, string> = {};
  /** How far the servers' clocks are ahead of the device's, in milliseconds. */
  ahead = 0;
  exposesDate = false;
  bindsAccessTokens = true;
  readonly requests: { path: string; form: URLSearchParams; request: Request }[] = [];

  readonly #codes = new Map<string, URLSearchParams>();
  /** Each good token, with the thumbprint of the key that it is bound to. */
  readonly #tokens = new Map<string, string | undefined>();
  readonly #waiting: Record<string, () => void> = {};
  #serial = 0;

  constructor() {
    spyOn(globalThis, 'fetch').and.callFake(async (input, init) => {
      const request = new Request(input, init);
      const path = new URL(request.url).pathname.replace(
        /.*\/\.well-known\/openid-configuration/,
        '/discovery',
      );
      const form = new URLSearchParams(await request.text());
      this.requests.push({ path, form, request });
      this.#waiting[path]?.();
      const response = await (this.overrides[path]?.() ?? this.#answer(path, form, request));
      if (this.exposesDate || path === '/')
        response.headers.set('date', new Date(this.#now() * 1000).toUTCString());
      return response;
    });
  }

  /** Resolves at the next request to this path. */
  called(path: string) {
    return new Promise<void>((resolve) => (this.#waiting[path] = resolve));
  }

  sentTo(path: string) {
    return this.requests.filter((request) => request.path === path);
  }

  /** Signs the person in, and gives the URL that the browser is sent back to. */
  approve(authorizationUrl: string, changes: Record<string, string | undefined> = {}) {
    const params = new URL(authorizationUrl).searchParams;
    const code = `secret-code-${++this.#serial}`;
    this.#codes.set(code, params);
    const answer = Object.entries({ code, state: params.get('state'), iss: ISSUER, ...changes });
    return `${params.get('redirect_uri')}?${new URLSearchParams(answer.filter(([, value]) => value !== undefined) as string[][])}`;
  }

  expireAccessTokens() {
    for (const token of this.#tokens.keys())
      if (token.includes('access')) this.#tokens.delete(token);
  }

  jwt(claims: Fields) {
    const standard = {
      iss: ISSUER,
      aud: 'spa',
      sub: 'ada',
      iat: this.#now(),
      exp: this.#now() + 300,
    };
    const parts = [{ alg: 'RS256' }, { ...standard, ...claims }, 'signature'];
    return parts.map((part) => base64url.encode(JSON.stringify(part))).join('.');
  }

  #now() {
    return Math.floor((Date.now() + this.ahead) / 1000);
  }

  async #answer(path: string, form: URLSearchParams, request: Request) {
    if (path === '/' || path === '/revoke') return new Response();
    if (path === '/discovery') {
      return json({
        issuer: ISSUER,
        authorization_endpoint: `${ISSUER}/authorize?tenant=one`,
        token_endpoint: `${ISSUER}/token`,
        userinfo_endpoint: `${ISSUER}/userinfo`,
        revocation_endpoint: `${ISSUER}/revoke`,
        end_session_endpoint: `${ISSUER}/logout`,
        authorization_response_iss_parameter_supported: true,
        id_token_signing_alg_values_supported: ['RS256'],
        userinfo_signing_alg_values_supported: ['RS256'],
        ...this.metadata,
      });
    }

    const [scheme, token = ''] = request.headers.get('authorization')?.split(' ') ?? [];
    const { error, key } = await this.#checkProof(path, request, token);
    const refuse = (code: string) => {
      const headers: Record<string, string> =
        code === 'use_dpop_nonce' ? { 'dpop-nonce': this.nonces[path]! } : {};
      return path === '/token'
        ? json({ error: code, error_description: `Refused: ${form}` }, 400, headers)
        : new Response(null, {
            status: 401,
            headers: { ...headers, 'www-authenticate': `${scheme} error="${code}"` },
          });
    };
    if (error) return refuse(error);
    if (path === '/token') return (await this.#grant(form, key)) ?? refuse('invalid_grant');
    const good =
      this.#tokens.has(token) &&
      this.#tokens.get(token) === key &&
      scheme === (key ? 'DPoP' : 'Bearer');
    return good ? json({ sub: 'ada', name: 'Ada Lovelace' }) : refuse('invalid_token');
  }

  async #checkProof(path: string, { headers, method, url }: Request, token: string) {
    if (!headers.has('dpop')) return {};
    const { payload, protectedHeader } = await jwtVerify(headers.get('dpop')!, EmbeddedJWK, {
      typ: 'dpop+jwt',
    });
    const sound =
      payload['htm'] === method &&
      payload['htu'] === url.split('?')[0] &&
      payload['ath'] === (token ? await sha256(token) : undefined) &&
      Math.abs(payload.iat! - this.#now()) < 60;
    if (!sound) return { error: 'invalid_dpop_proof' };
    if (this.nonces[path] && payload['nonce'] !== this.nonces[path])
      return { error: 'use_dpop_nonce' };
    return { key: await calculateJwkThumbprint(protectedHeader.jwk!) };
  }

  async #grant(form: URLSearchParams, key: string | undefined) {
    const spent = form.get('code') ?? form.get('refresh_token')!;
    const login = this.#codes.get(spent);
    const good = login
      ? login.get('code_challenge') === (await sha256(form.get('code_verifier')!)) &&
        login.get('redirect_uri') === form.get('redirect_uri') &&
        (login.get('dpop_jkt') ?? undefined) === key
      : this.#tokens.has(spent) && this.#tokens.get(spent) === key;
    this.#codes.delete(spent);
    this.#tokens.delete(spent);
    if (!good) return undefined;

    const [access, refresh] = [`secret-access-${++this.#serial}`, `secret-refresh-${this.#serial}`];
    const accessKey = this.bindsAccessTokens ? key : undefined;
    this.#tokens.set(access, accessKey).set(refresh, key);
    return json({
      access_token: access,
      refresh_token: refresh,
      token_type: accessKey ? 'DPoP' : 'Bearer',
      expires_in: 300,
      id_token: this.jwt({
        nonce: login?.get('nonce'),
        email: 'ada@example.test',
        ...this.idClaims,
      }),
      ...this.tokenReply,
    });
  }
}
