import { inject } from '@angular/core';
import {
  type ActivatedRouteSnapshot,
  ChildrenOutletContexts,
  type Route,
  Router,
} from '@angular/router';
import { createReuseLimits } from './reuse-limits';

/** The routes that are on screen, and the means to be rid of them. */
export interface OpenPage {
  includes(route: Route | null): boolean;
  /**
   * Has the next navigation destroy these routes, their guarded layouts and all within them. Where
   * it leads to them again, their guards and resolvers run and they are built anew.
   */
  invalidate(routes: (Route | null)[]): void;
  /** Has the next navigation ask no `canDeactivate` guard, which could keep someone's data up. */
  skipDeactivationGuards(): void;
  /** Takes the page off the screen without a navigation. */
  blank(): void;
}

/** Needs an injection context. */
export function createOpenPage(): OpenPage {
  const router = inject(Router);
  const outlets = inject(ChildrenOutletContexts);
  const forbidReuse = createReuseLimits();
  /** The app's own route, for each snapshot that was given a copy. */
  const originals = new WeakMap<ActivatedRouteSnapshot, Route | null>();

  const openRoutes = (): ActivatedRouteSnapshot[] => descendants(router.routerState.snapshot.root);
  const routeOf = (open: ActivatedRouteSnapshot): Route | null =>
    originals.get(open) ?? open.routeConfig;

  /**
   * The one use of the router beyond its public API. It reads `canDeactivate` from the outgoing
   * snapshot's `routeConfig`, and runs guards and resolvers again if that is not the incoming one.
   * Neither a `RouteReuseStrategy` nor `onSameUrlNavigation` has a say in those two. So the
   * snapshot gets a copy, and the app's routes stay as they are. open-page.spec.ts holds Angular to this.
   */
  function replaceRouteConfig(open: ActivatedRouteSnapshot, changes?: Route): void {
    originals.set(open, routeOf(open));
    Object.assign(open, { routeConfig: { ...open.routeConfig, ...changes } });
  }

  function discard(open: ActivatedRouteSnapshot): void {
    for (const snapshot of [open, ...descendants(open)]) {
      replaceRouteConfig(snapshot);
      forbidReuse(snapshot);
    }
  }

  return {
    includes: (route) => openRoutes().some((open) => open.routeConfig === route),
    invalidate(routes): void {
      const affected = openRoutes().filter((open) => routes.includes(routeOf(open)));
      for (const open of affected) discard(guardedLayoutOf(open) ?? open);
    },
    skipDeactivationGuards(): void {
      for (const open of openRoutes()) {
        if (open.routeConfig?.canDeactivate) replaceRouteConfig(open, { canDeactivate: undefined });
      }
    },
    blank(): void {
      for (const open of router.routerState.snapshot.root.children) {
        discard(open);
        outlets.getContext(open.outlet)?.outlet?.deactivate();
      }
    },
  };
}

function descendants(snapshot: ActivatedRouteSnapshot): ActivatedRouteSnapshot[] {
  return snapshot.children.flatMap((child) => [child, ...descendants(child)]);
}

/** A `canActivateChild` guard is told of the child only, so any layout that has one may be its own. */
function guardedLayoutOf({ parent }: ActivatedRouteSnapshot): ActivatedRouteSnapshot | undefined {
  return parent?.pathFromRoot.find((layout) => layout.routeConfig?.canActivateChild?.length);
}
