import { DestroyRef, effect, inject, InjectionToken, untracked } from '@angular/core';
import {
  type ActivatedRouteSnapshot,
  NavigationEnd,
  NavigationError,
  type Route,
  Router,
  type UrlTree,
} from '@angular/router';
import { Store } from '@ngrx/store';
import type { AuthenticationState } from 'authogonal/core';
import { AUTH_RUNTIME } from '../setup/runtime';
import { selectAuthState } from '../store/selectors';
import { activeRoutes, leavePage } from './leave-page';
import { isSamePage } from './return-url';
import { guestsOnly, type Rule, type Visit, wayBack } from './rules';

/** Guards run only on the way in. This holds the open page to the rules that let it in. */
export interface PageWatch {
  admit(route: ActivatedRouteSnapshot | Route, rule: Rule, visit: Visit): void;
  /** Notes a redirect, in case it is a return URL that turns out to match no route. */
  expect(rule: Rule, target: UrlTree): void;
}

interface Admission {
  readonly rule: Rule;
  readonly visit: Visit;
  readonly byMatch: boolean;
  readonly navigationId: number | undefined;
}

export const PAGE_WATCH = /* @__PURE__ */ new InjectionToken<PageWatch>('PAGE_WATCH', {
  factory: createPageWatch,
});

function createPageWatch(): PageWatch {
  const router = inject(Router);
  const runtime = inject(AUTH_RUNTIME);
  const authState = inject<Store>(Store).selectSignal(selectAuthState);
  const admissions = new WeakMap<Route, Admission[]>();
  let latest: Admission[] = [];
  let returningTo: string | undefined;
  let reviewed = authState();

  const subscription = router.events.subscribe((event) => {
    if (!(event instanceof NavigationError || event instanceof NavigationEnd)) return;
    const lost = event instanceof NavigationError && event.url === returningTo;
    returningTo = undefined;
    if (lost) leavePage(router, router.parseUrl(runtime.setup!.pages.homeUrl), false);
  });
  inject(DestroyRef).onDestroy(() => subscription.unsubscribe());

  effect(() => {
    const state = authState();
    const navigationId = router.currentNavigation()?.id;
    if (state === reviewed || state.status === 'unknown') return;
    untracked(() => review(state, navigationId));
  });

  function review(state: AuthenticationState<unknown>, navigationId: number | undefined): void {
    if (navigationId !== undefined) {
      // A navigation is left to finish, unless what let it through no longer holds.
      enforce(
        latest.filter((admission) => admission.navigationId === navigationId),
        state,
      );
      return;
    }
    const before = reviewed;
    reviewed = state;
    const url = router.parseUrl(router.url);
    const open = activeRoutes(router.routerState.snapshot.root).flatMap(
      (route) => admissions.get(route) ?? [],
    );
    if (enforce(open, state, url) || !router.navigated || before.status === 'unknown') return;

    // These two pages lead on even where they have no guard.
    const { pages } = runtime.setup!;
    const waitIsOver = isSamePage(url, pages.loginUrl)
      ? state.sessionId && state.sessionId !== before.sessionId
      : isSamePage(url, pages.unavailableUrl) &&
        before.status === 'unavailable' &&
        state.status !== 'unavailable';
    const back = wayBack({ state, url, pages, router });
    if (waitIsOver && !isSamePage(back, url)) leave(guestsOnly, back, false);
  }

  function enforce(held: Admission[], state: AuthenticationState<unknown>, url?: UrlTree): boolean {
    for (const { rule, visit } of held) {
      const now = { ...visit, state, url: url ?? visit.url };
      const elsewhere = rule(now);
      // Another user may be allowed here too, but must not get the last one's components.
      const newUser =
        !!visit.state.sessionId && !!state.sessionId && visit.state.sessionId !== state.sessionId;
      if (elsewhere ?? newUser) {
        leave(rule, elsewhere ?? now.url, newUser);
        return true;
      }
    }
    return false;
  }

  function leave(rule: Rule, target: UrlTree, rebuild: boolean): void {
    expect(rule, target);
    leavePage(router, target, rebuild);
  }

  function expect(rule: Rule, target: UrlTree): void {
    returningTo = rule === guestsOnly ? String(target) : undefined;
  }

  return {
    expect,
    admit(route, rule, visit): void {
      const byMatch = !('routeConfig' in route);
      const config = 'routeConfig' in route ? route.routeConfig : route;
      const navigationId = router.currentNavigation()?.id;
      const admission = { rule, visit, byMatch, navigationId };
      const isCurrent = (other: Admission): boolean => other.navigationId === navigationId;
      latest = [...latest.filter(isCurrent), admission];
      // `canMatch` runs again on each navigation, but `canActivate` not while its route stays open.
      const kept =
        config &&
        admissions.get(config)?.filter((other) => isCurrent(other) || other.byMatch !== byMatch);
      if (config) admissions.set(config, [...(kept ?? []), admission]);
    },
  };
}
