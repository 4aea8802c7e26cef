import { isWorkerCacheStale } from '../lifecycle/changes/stale-cache';
import { backendOf, type Context } from '../lifecycle/context/context';
import { sendsCookies } from '../services/backend';
import { isPromiseLike } from '../services/eventual';
import type { Session } from '../session/session';
import type { UrlMatcher } from './api-urls';
import type { Purpose } from './decide-request';
import { FIRST_SEND } from './decide-response';
import { openForGuest } from './departure';
import { buildPass, type GateRequest, isWrite, type Pass } from './pass';
import { reviewBare, sessionPass } from './review';
import { type Supplied, supplySession } from './token-supply';

type Admission = Pass | null | PromiseLike<Pass | null>;

/** The one attach-and-retry policy. Null sends the request as it is. Synchronous where it can be. */
export type Gate = (request: GateRequest, isApi: UrlMatcher) => Admission;

const BARE: Pass = { headers: {}, withCredentials: false };

export function createGate<U>(context: Context<U>): Gate {
  const { backends, services, trust, platform } = context;
  const { trace } = context.settings;
  const tokenHeaders = [
    'authorization',
    ...backends.flatMap(({ tokenHeader }) => tokenHeader ?? []),
  ];
  const cookieBackend = backends.find(sendsCookies);
  let cached: { session: Session<U>; isApi: UrlMatcher; pass: Pass } | undefined;

  function exemptionOf(request: GateRequest, isApi: UrlMatcher): 'foreign' | 'own-header' | null {
    // A script element, which is what JSONP is, can carry no header.
    if (request.method === 'JSONP' || !isApi(request.url)) return 'foreign';
    return tokenHeaders.some((name) => request.headers.has(name)) ? 'own-header' : null;
  }

  function admit(request: GateRequest, isApi: UrlMatcher, supplied: Supplied<U>): Admission {
    const { url } = request;
    if (typeof supplied === 'object') {
      trace?.({ step: 'authorized', url });
      return withSession(request, isApi, supplied);
    }
    trace?.({ step: 'signed-out', url });
    const watch = supplied === 'outage' ? { review: reviewBare(context, isApi) } : undefined;
    // A guest's request needs the cookies and the XSRF header too, as to sign up.
    if (cookieBackend)
      return buildPass(
        context,
        request,
        { backend: cookieBackend },
        { ...watch, open: openForGuest(context, cookieBackend) },
      );
    return watch ? { ...BARE, ...watch } : null;
  }

  function withSession(request: GateRequest, isApi: UrlMatcher, session: Session<U>): Admission {
    // Without a hook, every request of a session gets the same pass.
    const isShared = !trust.isRefused(session);
    if (isShared && cached?.session === session && cached.isApi === isApi) return cached.pass;
    const pass = sessionPass({ context, isApi, session, history: FIRST_SEND }, request);
    const { authorize, slidingSession } = backendOf(context, session);
    const hasHook = !!(authorize ?? slidingSession);
    cached = isShared && !hasHook ? { session, isApi, pass: pass as Pass } : undefined;
    return pass;
  }

  function decide(request: GateRequest, isApi: UrlMatcher): Admission {
    const { url } = request;
    const exemption = exemptionOf(request, isApi);
    if (exemption) {
      trace?.({ step: exemption, url });
      return null;
    }
    const serviceCall = services.active();
    if (serviceCall) {
      trace?.({ step: 'service-call', url });
      return buildPass(context, request, serviceCall);
    }
    const supplied = supplySession(context, purposeOf(request, isApi));
    if (!isPromiseLike(supplied)) return admit(request, isApi, supplied);
    trace?.({ step: 'waiting', url });
    return supplied.then((later) => admit(request, isApi, later));
  }

  return (request, isApi) => {
    const admission = decide(request, isApi);
    if (!platform.workerCache?.isInUse()) return admission;

    // Only the server may answer a service's call, or a read while the cache may hold another session's.
    const isServiceCall = !!services.active();
    const isCacheable = !isWrite(request) && isApi(request.url);
    const withBypass = (pass: Pass | null): Pass | null =>
      isServiceCall || (isCacheable && isWorkerCacheStale(platform))
        ? { ...(pass ?? BARE), bypassesWorker: true }
        : pass;
    return isPromiseLike(admission) ? admission.then(withBypass) : withBypass(admission);
  };
}

function purposeOf(request: GateRequest, isApi: UrlMatcher): Purpose {
  if (isWrite(request)) return 'write';
  return isApi.isDefault ? 'read-any' : 'read';
}
