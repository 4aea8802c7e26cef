import { inject, InjectionToken } from '@angular/core';
import type { ActivatedRouteSnapshot, Route } from '@angular/router';
import { ɵwarnDeveloper as warnDeveloper } from 'authogonal/core';
import { STATE_SOURCE } from '../state/state-source';

type Guarded = ActivatedRouteSnapshot | Route;

/**
 * For development builds; each of Authogonal's guards reports to it. The router starts all guards of
 * one list at once, so an app's own guard does not wait for `authGuard` beside it.
 */
export const EARLY_GUARD_CHECK = /* @__PURE__ */ new InjectionToken<(route: Guarded) => void>(
  'EARLY_GUARD_CHECK',
  { factory: createEarlyGuardCheck },
);

function createEarlyGuardCheck(): (route: Guarded) => void {
  const { state } = inject(STATE_SOURCE);
  const waitingGuards = new Map<Guarded, number>();
  let warned = false;

  function check(): void {
    const mixed = [...waitingGuards].some(([route, ours]) => countGuards(route) > ours);
    waitingGuards.clear();
    if (!mixed || warned) return;
    warned = true;
    warnDeveloper(
      'login-succeeds-but-the-guard-redirects',
      "one of your guards ran before start-up had ended, so the user was not loaded yet. Angular starts all guards of a list at once, so yours does not wait for Authogonal's. " +
        'If your guard reads the user, do one of these: set waitForStartup: true, await injectAuth().ready in the guard, or use userGuard().',
    );
  }

  return (route) => {
    if (state().status !== 'unknown') return;
    waitingGuards.set(route, (waitingGuards.get(route) ?? 0) + 1);
    queueMicrotask(check);
  };
}

function countGuards(route: Guarded): number {
  if (!('routeConfig' in route)) return route.canMatch?.length ?? 0;
  return route.routeConfig?.canActivate?.length ?? 0;
}
