import { inject } from '@angular/core';
import {
  NavigationCancel,
  NavigationCancellationCode,
  NavigationError,
  NavigationStart,
  Router,
  type UrlTree,
} from '@angular/router';
import { AUTH_RUNTIME } from '../runtime/runtime';
import { isSamePage } from './return-url';
import { guestsOnly, type Rule } from './rules';

/** Keeps Authogonal's redirects from running in a circle or into nothing. */
export interface Redirects {
  /** The redirect for a guard to return, or false where following it would never end. */
  follow(rule: Rule, refused: UrlTree, target: UrlTree): UrlTree | false;
  navigate(rule: Rule, target: UrlTree, replaceUrl: boolean): void;
}

export function createRedirects(): Redirects {
  const router = inject(Router);
  const runtime = inject(AUTH_RUNTIME);
  /** The URLs that were refused on the way to the current navigation. */
  let trail: string[] = [];
  let redirected = false;
  let returnUrl: string | undefined;

  // The router ends this stream when the app is destroyed.
  router.events.subscribe((event) => {
    if (event instanceof NavigationCancel) {
      redirected = event.code === NavigationCancellationCode.Redirect;
    } else if (event instanceof NavigationStart) {
      if (!redirected) trail = [];
      if (event.url !== returnUrl) returnUrl = undefined;
      redirected = false;
    } else if (event instanceof NavigationError && returnUrl) {
      // With lazy routes, only trying a return URL shows whether it is a route of this app.
      returnUrl = undefined;
      go(runtime.setup!.pages.homeUrl, true);
    }
  });

  function go(target: UrlTree | string, replaceUrl: boolean): void {
    router
      .navigateByUrl(target, { replaceUrl, onSameUrlNavigation: 'reload' })
      .catch(() => undefined); // The router has reported it as a NavigationError.
  }

  function note(rule: Rule, target: UrlTree): UrlTree {
    if (rule === guestsOnly) returnUrl = String(target);
    return target;
  }

  return {
    follow(rule, refused, target): UrlTree | false {
      if (isSamePage(target, refused) || trail.includes(String(target))) return false;
      trail.push(String(refused));
      return note(rule, target);
    },
    navigate: (rule, target, replaceUrl) => go(note(rule, target), replaceUrl),
  };
}
