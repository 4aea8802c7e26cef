import type { Router, UrlTree } from '@angular/router';
import type { AuthenticationState } from 'authogonal/core';
import type { Pages } from '../runtime/create-setup';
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
  function passes(user: U): boolean {
    try {
      return test(user);
    } catch (error) {
      // Thrown on, it would leave the last user's page on screen.
      console.error(error);
      return false;
    }
  }
  return (visit) =>
    signedInOnly(visit) ??
    (passes(visit.state.user as U) ? undefined : visit.router.parseUrl(visit.pages.forbiddenUrl));
}

/** The login and unavailable pages lead on once the wait is over, even where they have no guard. */
export function leadOn(visit: Visit, before: Visit['state']): UrlTree | undefined {
  const { state, url, pages, router } = visit;
  if (state.status === before.status && state.sessionId === before.sessionId) return undefined;
  const sentHere = readReturnUrl(router, url);
  const over = isSamePage(url, pages.loginUrl)
    ? // Someone who is signed in may open the login page, to switch accounts.
      state.sessionId && (sentHere ?? before.status !== 'unknown')
    : isSamePage(url, pages.unavailableUrl) && sentHere && state.status !== 'unavailable';
  const back = wayBack(visit);
  return over && !isSamePage(back, url) ? back : undefined;
}

/** The page's return URL, else home. */
function wayBack({ url, pages, router }: Visit): UrlTree {
  const back = readReturnUrl(router, url);
  return back && !isSamePage(back, url) ? back : router.parseUrl(pages.homeUrl);
}
