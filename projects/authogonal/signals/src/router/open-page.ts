import type {
  ActivatedRouteSnapshot,
  ChildrenOutletContexts,
  Route,
  Router,
} from '@angular/router';

function descendants(snapshot: ActivatedRouteSnapshot): ActivatedRouteSnapshot[] {
  return snapshot.children.flatMap((child) => [child, ...descendants(child)]);
}

export function isOpen(router: Router, route: Route | null): boolean {
  return descendants(router.routerState.snapshot.root).some((open) => open.routeConfig === route);
}

/**
 * Makes the next navigation destroy the open routes that `doomed` picks, and ask no `canDeactivate`
 * guard, which could keep someone's data on screen. The router decides both by the outgoing
 * snapshot's `routeConfig`, so that gets a copy and the app's own routes stay as they are.
 */
export function condemn(router: Router, doomed: (route: Route) => boolean): void {
  for (const snapshot of descendants(router.routerState.snapshot.root)) {
    const route = snapshot.routeConfig!;
    if (route.canDeactivate ?? doomed(route)) {
      Object.assign(snapshot, { routeConfig: { ...route, canDeactivate: undefined } });
    }
  }
}

/** Takes the page off the screen without a navigation. */
export function blank(router: Router, outlets: ChildrenOutletContexts): void {
  condemn(router, () => true);
  for (const { outlet } of router.routerState.snapshot.root.children) {
    outlets.getContext(outlet)?.outlet?.deactivate();
  }
}
