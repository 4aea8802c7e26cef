import { effect, inject, InjectionToken, untracked } from '@angular/core';
import {
  type ActivatedRouteSnapshot,
  ChildrenOutletContexts,
  NavigationEnd,
  NavigationStart,
  type Route,
  Router,
  type UrlTree,
} from '@angular/router';
import type { AuthenticationState } from 'authogonal/core';
import { AUTH_RUNTIME } from '../runtime/runtime';
import { STATE_SOURCE } from '../state/state-source';
import { type Admission, type Breach, findBreaches, renew } from './admissions';
import { blank, condemn, isOpen } from './open-page';
import { createRedirects } from './redirects';
import { guestsOnly, leadOn, type Rule, type Visit } from './rules';

/** Applies a rule to the current navigation, and keeps applying it to the page that opens. */
export type PageWatch = (rule: Rule, route: ActivatedRouteSnapshot | Route) => boolean | UrlTree;

/** How long a navigation, such as the app's own after a logout, may keep a guarded page up. */
const GRACE = 1_000;

export const PAGE_WATCH = /* @__PURE__ */ new InjectionToken<PageWatch>('PAGE_WATCH', {
  factory: createPageWatch,
});

function createPageWatch(): PageWatch {
  const router = inject(Router);
  const outlets = inject(ChildrenOutletContexts);
  const runtime = inject(AUTH_RUNTIME);
  const { state } = inject(STATE_SOURCE);
  const redirects = createRedirects();
  /** What let the open page in, and what has let the current navigation through so far. */
  let held: Admission[] = [];
  let pending: Admission[] = [];
  /** The session, or null for none, under which leaving the open page has been tried. */
  let triedUnder: string | null | undefined;
  let reviewed: AuthenticationState<unknown> = state();

  const visit = (url = router.parseUrl(router.url)): Visit => ({
    state: state(),
    url,
    router,
    pages: runtime.setup!.pages,
  });
  const isPrivate = ({ rule }: Breach): boolean => rule !== guestsOnly;

  router.events.subscribe((event) => {
    if (event instanceof NavigationStart) pending = [];
    if (event instanceof NavigationEnd) {
      held = renew(held, pending).filter(({ route }) => isOpen(router, route));
      triedUnder = undefined;
    }
  });

  // An effect runs late enough for the app's own `navigate()` after a login or logout to go first.
  effect((onCleanup) => {
    const navigation = router.currentNavigation();
    if (state().status === 'unknown' || !runtime.setup) return;
    untracked(() => {
      if (!navigation) return review();
      const [breach] = findBreaches(pending, visit(navigation.extractedUrl));
      if (breach) return leave(breach, false);
      if (findBreaches(held, visit()).some(isPrivate)) {
        const timer = setTimeout(review, GRACE);
        onCleanup(() => clearTimeout(timer));
      }
    });
  });

  function review(): void {
    if (!router.navigated) return;
    const now = visit();
    const breaches = findBreaches(held, now);
    const onward = leadOn(now, reviewed);
    reviewed = now.state;

    if (!breaches[0]) {
      triedUnder = undefined;
      if (onward) redirects.navigate(guestsOnly, onward, true);
    } else if (triedUnder !== now.state.sessionId) {
      triedUnder = now.state.sessionId;
      leave(breaches[0], true);
    } else if (breaches.some(isPrivate)) {
      // The way out failed, as when a lazy login page cannot load offline.
      blank(router, outlets);
    }
  }

  function leave({ rule, target }: Breach, replaceUrl: boolean): void {
    const breaches = findBreaches(held, visit());
    if (breaches[0]) condemn(router, (open) => breaches.some(({ route }) => route === open));
    redirects.navigate(rule, target, replaceUrl);
  }

  return (rule, route) => {
    const attempt = visit(router.currentNavigation()?.extractedUrl);
    const elsewhere = rule(attempt);
    if (elsewhere) return redirects.follow(rule, attempt.url, elsewhere);
    const byMatch = !('routeConfig' in route);
    const { sessionId } = attempt.state;
    pending.push({ rule, sessionId, byMatch, route: byMatch ? route : route.routeConfig });
    return true;
  };
}
