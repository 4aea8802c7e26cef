import type { ActivatedRouteSnapshot, Route, Router, UrlTree } from '@angular/router';

export function activeRoutes({ routeConfig, children }: ActivatedRouteSnapshot): Route[] {
  return [...(routeConfig ? [routeConfig] : []), ...children.flatMap(activeRoutes)];
}

/** Navigates away for good: a `canDeactivate` guard must not keep someone's data on screen. */
export function leavePage(router: Router, target: UrlTree, rebuild: boolean): void {
  // The router reuses a component only for the same route object, and this copies them all.
  if (rebuild) router.resetConfig(router.config);

  const vetoes = activeRoutes(router.routerState.snapshot.root)
    .filter((route) => route.canDeactivate)
    .map((route) => ({ route, guards: route.canDeactivate }));
  for (const { route } of vetoes) route.canDeactivate = undefined;

  void router
    .navigateByUrl(target, { replaceUrl: true, onSameUrlNavigation: 'reload' })
    .catch(() => undefined) // The router has reported it as a NavigationError.
    .finally(() => vetoes.forEach(({ route, guards }) => (route.canDeactivate = guards)));
}
