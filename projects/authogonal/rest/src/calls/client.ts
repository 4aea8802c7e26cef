import { AuthError, type AuthErrorCode, type LifecycleTokens } from 'authogonal/core';
import type { RestBackendOptions, RestEndpoint } from '../config/options';
import { runOption } from '../config/run-option';
import { parseBody, readText } from '../replies/body';
import { encode } from './encode';
import { type CommonHeaders, mergeHeaders, resolveHeaders } from './headers';
import type { Xsrf } from './xsrf';

export interface Call<I> {
  readonly option: 'login' | 'challenge' | 'refresh' | 'rememberMe' | 'user' | 'logout' | 'xsrf';
  readonly endpoint: string | RestEndpoint<I>;
  /** For the endpoint's own `body` and `headers`. */
  readonly input: I;
  readonly session?: LifecycleTokens;
  readonly defaultBody?: object;
  /** Goes in the token header. */
  readonly accessToken?: string;
  /** Runs if the server redirects. The call is then made once more. */
  readonly onRedirect?: () => Promise<void>;
}

export interface Reply {
  readonly ok: boolean;
  readonly status: number;
  readonly headers: Headers;
  readonly body: unknown;
}

export interface Client {
  /** Resolves whatever the status. */
  send<I>(call: Call<I>): Promise<Reply>;
  /** Rejects unless the status is a success, and never with the server's words. */
  expectSuccess<I>(call: Call<I>): Promise<Reply>;
}

/** The core reads `status` to tell a rejection from an outage, and `headers` for when to try again. */
export function failureOf(
  { status, headers }: Reply,
  code: AuthErrorCode,
  message: string,
): AuthError {
  const timing = { 'retry-after': headers.get('retry-after'), date: headers.get('date') };
  return Object.assign(new AuthError(code, message), { status, headers: timing });
}

/** No call is ever aborted: a slow renewal has spent its token, and its reply holds the next. */
export function createClient<U>(
  options: RestBackendOptions<U>,
  commonHeaders: CommonHeaders,
  xsrf: Xsrf | undefined,
): Client {
  // Called with no `this`, which the browser's own `fetch` insists on.
  const { fetch: request = (url, init) => fetch(url, init), cookie } = options;

  async function send<I>(call: Call<I>): Promise<Reply> {
    const { option, input, session } = call;
    const endpoint: RestEndpoint<I> =
      typeof call.endpoint === 'string' ? { url: call.endpoint } : call.endpoint;
    const { method = option === 'user' || option === 'xsrf' ? 'GET' : 'POST' } = endpoint;

    // A cookie left from an earlier session may be stale, so a login always asks for a new one.
    if (xsrf?.url && method !== 'GET' && (option === 'login' || !xsrf.value())) {
      const reply = await send({ option: 'xsrf', endpoint: xsrf.url, input });
      // With no status on it, since this call says nothing about the session.
      if (!reply.ok) throw new AuthError('unavailable', answered('xsrf', reply));
    }

    const { body, type } = runOption(`${option}.body`, () => {
      const data = endpoint.body ? endpoint.body(input, session) : call.defaultBody;
      return encode(method === 'GET' ? undefined : data, endpoint.encoding);
    });
    const response = await request(endpoint.url, {
      method,
      body,
      headers: mergeHeaders(
        { Accept: 'application/json', 'Content-Type': type },
        commonHeaders(method, call.accessToken),
        resolveHeaders(`${option}.headers`, endpoint.headers, input, session),
      ),
      credentials: cookie ? 'include' : 'same-origin',
      cache: 'no-store',
      // People close the tab right after logging out.
      keepalive: option === 'logout',
    });

    if (response.redirected && call.onRedirect) {
      await call.onRedirect();
      return send({ ...call, onRedirect: undefined });
    }

    const { ok, status, headers } = response;
    if (status === 404 || status === 405) {
      // The state calls this an outage, which sends nobody to the configuration.
      console.warn(
        `Authogonal: restBackend.${option} got status ${status}. Check its URL and method.`,
      );
    }
    const reading = readText(response).then(parseBody);
    // A status counts even where its body is unreadable, and these two calls have no use for one.
    const needed = ok && option !== 'logout' && option !== 'xsrf';
    return { ok, status, headers, body: await (needed ? reading : reading.catch(() => undefined)) };
  }

  return {
    send,
    async expectSuccess<I>(call: Call<I>): Promise<Reply> {
      const reply = await send(call);
      if (!reply.ok) throw failureOf(reply, 'unavailable', answered(call.option, reply));
      return reply;
    },
  };
}

export function answered(option: string, { status }: Reply): string {
  return `The server answered the ${option} request with status ${status}.`;
}
