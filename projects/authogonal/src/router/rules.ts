import type { Router, UrlTree } from '@angular/router';
import type { AuthenticationState } from 'authogonal/core';
import type { Pages } from '../setup/create-setup';
import { isSamePage, readReturnUrl, withReturnUrl } from './return-url';

export interface Visit {
  readonly state: AuthenticationState<unknown>;
  readonly url: UrlTree;
  readonly pages: Pages;
  readonly router: Router;
}

/** Where a visitor must go instead, or nothing if they may stay. */
export type Rule = (visit: Visit) => UrlTree | undefined;

export const signedInOnly: Rule = ({ state: { status }, url, pages, router }) =>
  status === 'authenticated'
    ? undefined
    : withReturnUrl(router, status === 'unavailable' ? pages.unavailableUrl : pages.loginUrl, url);

export const guestsOnly: Rule = (visit) =>
  visit.state.status === 'authenticated' ? wayBack(visit) : undefined;

export function usersWho<U>(test: (user: U) => boolean): Rule {
  return (visit) =>
    signedInOnly(visit) ??
    (test(visit.state.user as U) ? undefined : visit.router.parseUrl(visit.pages.forbiddenUrl));
}

/** The page's return URL, else home. */
export function wayBack({ url, pages, router }: Visit): UrlTree {
  const back = readReturnUrl(router, url);
  return back && !isSamePage(back, url) ? back : router.parseUrl(pages.homeUrl);
}
