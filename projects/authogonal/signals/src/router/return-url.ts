import type { Router, UrlTree } from '@angular/router';

const RETURN_URL = 'returnUrl';

/** One leading slash, and nothing that a browser would strip or read as a second one. */
// eslint-disable-next-line no-control-regex
const IN_APP = /^\/(?!\/)[^\\\x00-\x1f]*$/;

/** The `returnUrl` of a page, if it stays inside this app. */
export function readReturnUrl(router: Router, page: UrlTree): UrlTree | undefined {
  const url: unknown = page.queryParams[RETURN_URL];
  if (typeof url !== 'string' || !IN_APP.test(url)) return undefined;
  const tree = router.parseUrl(url);
  // Parsing can change a URL: `/(/x)` comes out as `//x`, and a malformed one as `/`.
  const parsed = String(tree);
  return IN_APP.test(parsed) && (parsed !== '/' || url === '/') ? tree : undefined;
}

/** The page at `pageUrl`, with `attempted` as its return URL. */
export function withReturnUrl(router: Router, pageUrl: string, attempted: UrlTree): UrlTree {
  const page = router.parseUrl(pageUrl);
  page.queryParams = { ...page.queryParams, [RETURN_URL]: router.serializeUrl(attempted) };
  return page;
}

/** Whether two URLs have the same path, whatever their parameters and named outlets. */
export function isSamePage(one: UrlTree | string, other: UrlTree | string): boolean {
  const pathOf = (url: UrlTree | string): string | undefined => String(url).split(/[?#;(]/)[0];
  return pathOf(one) === pathOf(other);
}
