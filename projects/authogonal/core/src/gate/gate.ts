import type { Context } from '../login/context';
import type { Login } from '../login/login';
import { isPromiseLike } from '../services/eventual';
import type { Session } from '../record/session';
import type { UrlMatcher } from './api-urls';
import type { Purpose } from './decide-request';
import { FIRST_SEND } from './decide-response';
import { buildPass, type GateRequest, guestPass, isWrite, type Pass } from './pass';
import { createPastCaches } from './past-caches';
import { reviewBare, loginPass } from './review';
import { type Supplied, supplyLogin } from './token-supply';

type Answer = Pass | null | PromiseLike<Pass | null>;

/** The one attach-and-retry policy. Null sends the request as it is. Synchronous where it can be. */
export type Gate = (request: GateRequest, isApi: UrlMatcher) => Answer;

export function createGate<U>(context: Context<U>): Gate {
  const { backends, services } = context;
  const { trace } = context.settings;
  const tokenHeaders = [
    'authorization',
    ...backends.flatMap(({ tokenHeader }) => tokenHeader ?? []),
  ];
  const pastCaches = createPastCaches(context);
  let cached: { session: Session<U>; isApi: UrlMatcher; pass: Pass } | undefined;

  function letThrough(request: GateRequest, isApi: UrlMatcher, supplied: Supplied<U>): Answer {
    const { url } = request;
    if (typeof supplied === 'object') {
      trace?.({ step: 'authorized', url });
      return withLogin(request, isApi, supplied);
    }
    trace?.({ step: 'signed-out', url });
    return guestPass(
      context,
      request,
      supplied === 'outage' ? reviewBare(context, isApi) : undefined,
    );
  }

  function withLogin(request: GateRequest, isApi: UrlMatcher, login: Login<U>): Answer {
    const { shown: session, backend, trust } = login;
    // Without a hook, every request of a session gets the same pass.
    const isShared = !backend.authorize && !backend.ɵslides && !trust.isRefused(session);
    if (isShared && cached?.session === session && cached.isApi === isApi) return cached.pass;
    const pass = loginPass({ context, isApi, login, history: FIRST_SEND }, request);
    cached = isShared ? { session, isApi, pass: pass as Pass } : undefined;
    return pass;
  }

  function decide(request: GateRequest, isApi: UrlMatcher): Answer {
    const { url } = request;
    if (tokenHeaders.some((name) => request.headers.has(name))) {
      trace?.({ step: 'own-header', url });
      return null;
    }
    const serviceCall = services.active();
    if (serviceCall) {
      trace?.({ step: 'service-call', url });
      return buildPass(context, request, serviceCall);
    }
    const supplied = supplyLogin(context, purposeOf(request, isApi));
    if (!isPromiseLike(supplied)) return letThrough(request, isApi, supplied);
    trace?.({ step: 'waiting', url });
    return supplied.then((later) => letThrough(request, isApi, later));
  }

  return (request, isApi) => {
    const isServiceCall = !!services.active();
    // A script element, which is what JSONP is, can carry no header.
    const isForeign = request.method === 'JSONP' || !isApi(request.url);
    if (isForeign) trace?.({ step: 'foreign', url: request.url });
    const answer = isForeign ? null : decide(request, isApi);
    // A service may load the user from outside `apiUrls`, with a header of its own.
    if (isWrite(request) || (isForeign && !isServiceCall)) return answer;
    return isPromiseLike(answer)
      ? answer.then((pass) => pastCaches(request, pass, isServiceCall))
      : pastCaches(request, answer, isServiceCall);
  };
}

function purposeOf(request: GateRequest, isApi: UrlMatcher): Purpose {
  if (isWrite(request)) return request.keepalive ? 'last-write' : 'write';
  return isApi.isDefault ? 'read-any' : 'read';
}
