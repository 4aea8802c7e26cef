import { sessionChanged } from '../errors/auth-error';
import { toOutage } from '../errors/classify';
import { type Context, findDoubt, watchCall } from '../login/context';
import type { Login } from '../login/login';
import type { OpenRequest, SentRequest } from '../login/open-requests';
import { within } from '../platform/clock';
import { WAIT_LIMIT } from '../platform/limits';
import { type ApiRequest, type ApiResponse, sendsCookies } from '../services/backend';
import { isPromiseLike } from '../services/eventual';
import type { ServiceCall } from '../services/service-caller';

export interface GateRequest extends ApiRequest {
  readonly headers: { has(name: string): boolean };
  /** Such a request is meant to outlive its page, and so its session too. */
  readonly keepalive?: boolean;
  /** The whole URL, where `url` lacks a part of the query. */
  readonly urlWithParams?: string;
  readonly cache?: RequestCache;
}

/** A response, or whatever an app's interceptor has left of it. */
export interface GateResponse {
  readonly status: number;
  readonly headers?: Partial<ApiResponse['headers']>;
  /** Where it came from in the end. */
  readonly url?: string | null;
  readonly redirected?: boolean;
  /** Needed only for a pass that `readsBody`. */
  readonly body?: unknown;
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
  /** Whether it must go past Angular's service worker, whose cache knows nothing of sessions. */
  readonly bypassesWorker?: boolean;
  /** Present if it must go past the browser's HTTP cache, which knows nothing of them either. */
  readonly cache?: 'reload' | 'no-store';
  /** Called once the server's reply has taken the place of any cached one. */
  readonly noteReplaced?: () => void;
  /** Whether it adds no credentials to the request. */
  readonly isBare?: boolean;
  /** The session that it belongs to. Absent for a guest's, and for a service's own call. */
  readonly sessionId?: string;
  /** Called as the request leaves. `fail` is called if its session ends before it is closed. */
  readonly open?: (request: GateRequest, fail: NonNullable<SentRequest['fail']>) => OpenRequest;
  /** Whether `review` wants the parsed body. */
  readonly readsBody?: boolean;
  /** Whether `review` wants successful responses too. */
  readonly watchesAll?: boolean;
  /** Given the response: nothing or null to hand it to the caller, or the pass for another send. */
  readonly review?: (
    request: GateRequest,
    response: GateResponse,
  ) => Promise<Pass | null> | undefined;
}

export const BARE: Pass = { headers: {}, withCredentials: false, isBare: true };

/** A pass with a back end's headers for these tokens. With none, it carries what a guest needs. */
export function buildPass<U>(
  context: Context<U>,
  request: GateRequest,
  { backend, tokens, keepalive }: ServiceCall<U>,
  watch?: Pick<Pass, 'sessionId' | 'open' | 'review' | 'watchesAll' | 'readsBody'>,
): Pass | Promise<Pass> {
  const withCredentials = sendsCookies(backend);
  const held = tokens ?? (withCredentials ? { accessToken: '' } : undefined);
  const bearer: Pass['headers'] = held?.accessToken
    ? { Authorization: `Bearer ${held.accessToken}` }
    : {};
  const headers = (held && backend.authorize?.(request, held)) ?? bearer;
  const rest = { withCredentials, keepalive, ...watch };
  if (!isPromiseLike(headers)) return { headers, ...rest };

  const sessionId = context.tab.active?.id;
  return within(context.platform, WAIT_LIMIT, Promise.resolve(headers)).then(
    (ready) => {
      if (watch?.review && context.tab.active?.id !== sessionId) throw sessionChanged();
      // A login in another tab may have begun meanwhile.
      if (watch?.sessionId && findDoubt(context, context.tab.active)) throw sessionChanged();
      return { headers: ready, ...rest };
    },
    (error: unknown) => Promise.reject(toOutage(error)),
  );
}

/** A guest's request needs the cookies and the XSRF header too, as to sign up. */
export function guestPass<U>(
  context: Context<U>,
  request: GateRequest,
  review: Pass['review'],
): Pass | Promise<Pass> | null {
  const backend = context.backends.find(sendsCookies);
  if (backend) return buildPass(context, request, { backend }, { review, open: opener(context) });
  return review ? { ...BARE, review } : null;
}

/** How a login's requests are noted as open. With no login they are a guest's, and never fail with a session. */
export function opener<U>(context: Context<U>, login?: Login<U>): Pass['open'] {
  const call = { isApi: true, backend: login?.backend, login };
  return (request, fail) => {
    const onReply = watchCall(context, call);
    return context.requests.open({
      isWrite: isWrite(request),
      mayChangeSession: !!(onReply ?? login?.backend.ɵslides) || isWrite(request),
      fail: login && !request.keepalive ? fail : undefined,
      onReply,
    });
  };
}

export function isWrite({ method }: ApiRequest): boolean {
  return method !== 'GET' && method !== 'HEAD';
}
