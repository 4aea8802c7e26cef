import { PRIMARY_OUTLET, RedirectCommand, type Router, type UrlTree } from '@angular/router';

// Where a navigation does not succeed, Angular sends no page at all. So these let it succeed at the
// same URL, with nothing in the outlet. The browser has the real routes, and fills the outlet.

/** For a guard that cannot decide. */
export function redirectToEmptyPage(router: Router): RedirectCommand {
  const url = router.currentNavigation()!.extractedUrl;
  emptyRoutes(router, url);
  return new RedirectCommand(url, { onSameUrlNavigation: 'reload' });
}

/** For a navigation that has failed. */
export function openEmptyPage(router: Router, failedUrl: string): void {
  const url = router.parseUrl(failedUrl);
  emptyRoutes(router, url);
  void router.navigateByUrl(url, { onSameUrlNavigation: 'reload', replaceUrl: true });
}

function emptyRoutes(router: Router, url: UrlTree): void {
  const outlets = new Set([PRIMARY_OUTLET, ...Object.keys(url.root.children)]);
  router.resetConfig([...outlets].map((outlet) => ({ path: '**', outlet, children: [] })));
}
