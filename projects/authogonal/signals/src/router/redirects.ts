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
import type { Destination } from './destinations';
import { isSamePage } from './return-url';

/** Keeps Authogonal's redirects from running in a circle or into nothing. */
export interface Redirects {
  /** The redirect for a guard to return, or false where following it would never end. */
  fromGuard(refused: UrlTree, destination: Destination): UrlTree | false;
  navigate(destination: Destination, options: { replaceUrl: boolean }): void;
}

/** Needs an injection context. */
export function createRedirects(): Redirects {
  const router = inject(Router);
  const runtime = inject(AUTH_RUNTIME);
  /** The URLs that were refused on the way to the current navigation. */
  let refusedUrls: string[] = [];
  let isRedirected = false;
  /** Where Authogonal has sent the current navigation, if it has. */
  let sentTo: Destination | undefined;

  // The router ends this stream when the app is destroyed.
  router.events.subscribe((event) => {
    if (event instanceof NavigationCancel) {
      isRedirected = event.code === NavigationCancellationCode.Redirect;
    } else if (event instanceof NavigationStart) {
      if (!isRedirected) refusedUrls = [];
      if (event.url !== String(sentTo?.url)) sentTo = undefined;
      isRedirected = false;
    } else if (event instanceof NavigationError && sentTo?.orHome) {
      // With lazy routes, only trying a URL shows whether it is a route of this app.
      navigate({ url: router.parseUrl(runtime.pages!.homeUrl) }, { replaceUrl: true });
    }
  });

  function navigate(destination: Destination, options: { replaceUrl: boolean }): void {
    sentTo = destination;
    router
      .navigateByUrl(destination.url, { ...options, onSameUrlNavigation: 'reload' })
      .catch(() => undefined); // The router has reported it as a NavigationError.
  }

  return {
    fromGuard(refused, destination): UrlTree | false {
      const { url } = destination;
      if (isSamePage(url, refused) || refusedUrls.includes(String(url))) return false;
      refusedUrls.push(String(refused));
      sentTo = destination;
      return url;
    },
    navigate,
  };
}
