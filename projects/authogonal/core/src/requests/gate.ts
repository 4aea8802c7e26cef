import { type AuthError, configError, sessionChanged } from '../errors/auth-error';
import { toOutage } from '../errors/classify';
import { backendOf, type Context } from '../lifecycle/context';
import { within } from '../platform/clock';
import { WAIT_LIMIT } from '../platform/limits';
import type { ApiRequest, ApiResponse, Backend } from '../services/backend';
import { isPromiseLike } from '../services/eventual';
import type { LifecycleTokens } from '../services/tokens';
import { type Session, tokensOf } from '../session/session';
import { canRenew } from '../session/renewal-tokens';
import type { UrlMatcher } from './api-urls';
import { refuseToken, supplySession } from './token-supply';

export interface GateRequest extends ApiRequest {
  readonly headers: { has(name: string): boolean };
}

/** A response, or whatever an app's interceptor has left of it. */
export interface GateResponse {
  readonly status: number;
  readonly headers?: Partial<ApiResponse['headers']>;
  /** Where it came from in the end. */
  readonly url?: string | null;
  readonly redirected?: boolean;
}

/** What one send of a request carries. */
export interface Pass {
  /** A header that the caller has set stays as it is. */
  readonly headers: Readonly<Record<string, string>>;
  /** Where an HTTP client keeps its own form of `headers`, since one pass serves many requests. */
  native?: unknown;
  readonly withCredentials: boolean;
  /** Whether the request must outlive the page, as a logout must. */
  readonly keepalive?: boolean;
  /** Whether `review` wants successful responses too. */
  readonly watchesAll?: boolean;
  /** Given the response: nothing or null to hand it to the caller, or the pass for another send. */
  readonly review?: (
    request: GateRequest,
    response: GateResponse,
  ) => Promise<Pass | null> | undefined;
}

/** The one attach-and-retry policy. Null sends the request as it is. Synchronous where it can be. */
export type Gate = (
  request: GateRequest,
  isApi: UrlMatcher,
) => Pass | null | PromiseLike<Pass | null>;

const COOL_DOWN = 5_000;
/** A server may ask for a new proof both before and after the renewal. */
const MOST_RESENDS = 2;

export function createGate<U>(context: Context<U>): Gate {
  const { platform, hub, services, tab } = context;
  const { trace, renewOn = [401] } = context.settings;
  if (!Array.isArray(renewOn) || !renewOn.every((status) => status >= 400 && status < 600)) {
    throw configError('renewOn', 'takes statuses like [401, 403]');
  }
  const ownHeaders = [
    'authorization',
    ...context.backends.flatMap(({ tokenHeader }) => tokenHeader ?? []),
  ];
  let cached: { session: Session<U>; pass: Pass } | undefined;

  function build(
    request: GateRequest,
    backend: Backend<U>,
    tokens: LifecycleTokens | undefined,
    review?: Pass['review'],
  ): Pass | Promise<Pass> {
    const toPass = (headers: Record<string, string>): Pass => ({
      headers,
      withCredentials: !!backend.cookie,
      watchesAll: !!backend.shouldResend,
      review,
    });
    const headers =
      (tokens && backend.authorize?.(request, tokens)) ??
      (tokens?.accessToken ? { Authorization: `Bearer ${tokens.accessToken}` } : {});
    if (!isPromiseLike(headers)) return toPass(headers);
    const { sessionId } = hub.getState();
    return within(platform, WAIT_LIMIT, Promise.resolve(headers)).then(
      (ready) =>
        !review || hub.getState().sessionId === sessionId
          ? toPass(ready)
          : Promise.reject(sessionChanged()),
      (error: unknown) => Promise.reject(toOutage(error)),
    );
  }

  function passFor(
    request: GateRequest,
    session: Session<U>,
    retried = false,
    resends = 0,
  ): Pass | Promise<Pass> {
    const backend = backendOf(context, session);
    return build(request, backend, tokensOf(session), (sent, response) => {
      if (response.headers?.get && backend.shouldResend?.(sent, response as ApiResponse)) {
        return resends < MOST_RESENDS ? again(sent, session, retried, resends + 1) : undefined;
      }
      if (!renewOn.includes(response.status)) return undefined;
      // With nothing to renew with, the session would end, and only a 401 is sure to mean that.
      if (response.status !== 401 && !canRenew(session, backend)) return undefined;
      return mayRetry(sent, session, retried) ? again(sent, session, true, resends) : undefined;
    });
  }

  function mayRetry({ url }: GateRequest, session: Session<U>, retried: boolean): boolean {
    const now = platform.now();
    const { coolDown } = tab;
    const cooling =
      coolDown?.sessionId === session.id && Math.abs(now - coolDown.since) < COOL_DOWN;
    if (retried) tab.coolDown = { sessionId: session.id, since: now };
    else if (!cooling) refuseToken(context, session);
    // Cooling down forbids a renewal, but not a retry with a token that has come since.
    const retry = !retried && !(cooling && tab.shown?.grant === session.grant);
    trace?.({ step: retry ? 'renewing' : retried ? 'refused-again' : 'cooling-down', url });
    return retry;
  }

  async function again(
    request: GateRequest,
    sent: Session<U>,
    retried: boolean,
    resends: number,
  ): Promise<Pass | null> {
    const sameUser = (): boolean => hub.getState().sessionId === sent.id;
    const session =
      sameUser() &&
      (await Promise.resolve(supplySession(context, false)).catch((error: AuthError) => {
        if (sameUser()) throw error;
      }));
    if (session && sameUser()) return passFor(request, session, retried, resends);
    trace?.({ step: 'session-changed', url: request.url });
    return null;
  }

  function admit(request: GateRequest, session: Session<U> | null): Pass | null | Promise<Pass> {
    trace?.({ step: session ? 'authorized' : 'signed-out', url: request.url });
    if (!session) return null;
    if (cached?.session === session) return cached.pass;
    const pass = passFor(request, session);
    // Without a hook, every request of a session gets the same headers.
    cached = backendOf(context, session).authorize ? undefined : { session, pass: pass as Pass };
    return pass;
  }

  return (request, isApi) => {
    const { url, headers } = request;
    const exemption = !isApi(url)
      ? 'foreign'
      : ownHeaders.some((name) => headers.has(name)) && 'own-header';
    const call = services.active();
    if (exemption || call) {
      trace?.({ step: exemption || 'service-call', url });
      return call && !exemption ? build(request, call.backend, call.tokens) : null;
    }
    const session = supplySession(context, false);
    if (!isPromiseLike(session)) return admit(request, session);
    trace?.({ step: 'waiting', url });
    return session.then((obtained) => admit(request, obtained));
  };
}
