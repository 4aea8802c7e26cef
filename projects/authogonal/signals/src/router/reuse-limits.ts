import { inject, untracked } from '@angular/core';
import {
  type ActivatedRouteSnapshot,
  type DetachedRouteHandle,
  GuardsCheckStart,
  Router,
  type RouteReuseStrategy,
} from '@angular/router';
import { STATE_SOURCE } from '../state/state-source';

type Method = 'shouldReuseRoute' | 'shouldDetach' | 'store' | 'shouldAttach';

/**
 * Keeps the app's `RouteReuseStrategy` from handing one session's page to the next, whether it
 * reuses the open page or has stored one. Returns a function that marks an open route as one to
 * destroy. Needs an injection context.
 */
export function createReuseLimits(): (open: ActivatedRouteSnapshot) => void {
  const router = inject(Router);
  const { state } = inject(STATE_SOURCE);
  const forbidden = new WeakSet<ActivatedRouteSnapshot>();
  const storedUnder = new WeakMap<DetachedRouteHandle, string | null>();
  const wrappers = new WeakSet<object>();

  function isFromEndedSession(handle: DetachedRouteHandle | null): boolean {
    const sessionId = handle && storedUnder.get(handle);
    return !!sessionId && sessionId !== untracked(state).sessionId;
  }

  /** In place, because apps reach their strategy through the router and call methods of their own. */
  function wrap<M extends Method>(
    name: M,
    around: (original: RouteReuseStrategy[M]) => RouteReuseStrategy[M],
  ): void {
    const strategy = router.routeReuseStrategy;
    if (wrappers.has(strategy[name])) return;
    strategy[name] = around(strategy[name].bind(strategy) as RouteReuseStrategy[M]);
    wrappers.add(strategy[name]);
  }

  // On each navigation, because an app may replace the strategy or one of its methods at any time.
  router.events.subscribe((event) => {
    if (!(event instanceof GuardsCheckStart)) return;
    wrap(
      'shouldReuseRoute',
      (reuses) => (future, open) => !forbidden.has(open) && reuses(future, open),
    );
    wrap('shouldDetach', (detaches) => (open) => !forbidden.has(open) && detaches(open));
    wrap('store', (store) => (open, handle) => {
      if (handle) storedUnder.set(handle, untracked(state).sessionId);
      store(open, handle);
    });
    wrap(
      'shouldAttach',
      (attaches) => (future) =>
        attaches(future) && !isFromEndedSession(router.routeReuseStrategy.retrieve(future)),
    );
  });

  return (open) => void forbidden.add(open);
}
