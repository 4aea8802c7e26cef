import { assertInInjectionContext, effect, inject, untracked } from '@angular/core';
import { NavigationEnd, Router, type UrlTree } from '@angular/router';
import { LOGOUT_REQUESTED } from 'authogonal/core';
import { AUTH_RUNTIME } from '../runtime/runtime';
import { isSamePage } from './return-url';

/**
 * Notices a page that logs out as it opens: from a guard, a resolver, its constructor or its first
 * rendering. Returns a test for that page's URL, which as a return URL would undo each login. Needs
 * an injection context.
 */
export function watchForLogoutPage(): (url: UrlTree) => boolean {
  const router = inject(Router);
  let awaitsFirstRender = false;
  let logoutPage: UrlTree | string | undefined;

  router.events.subscribe((event) => {
    if (event instanceof NavigationEnd) awaitsFirstRender = true;
  });

  // This effect runs as change detection begins, so its microtask runs once the page is rendered.
  effect(() => {
    router.lastSuccessfulNavigation();
    queueMicrotask(() => (awaitsFirstRender = false));
  });

  function openingPage(): UrlTree | string | undefined {
    const navigation = untracked(router.currentNavigation);
    if (!navigation) return awaitsFirstRender ? router.url : undefined;
    // The router calls guards, resolvers and constructors in an injection context. A logout from a
    // button or from another tab, which may also come during a navigation, has none.
    return isInInjectionContext() ? (navigation.finalUrl ?? navigation.extractedUrl) : undefined;
  }

  inject(AUTH_RUNTIME).hub.subscribe((event) => {
    if (event.type === LOGOUT_REQUESTED && event.reason === 'user') logoutPage = openingPage();
  });

  return (url) => !!logoutPage && isSamePage(url, logoutPage);
}

function isInInjectionContext(): boolean {
  try {
    assertInInjectionContext(isInInjectionContext);
    return true;
  } catch {
    return false;
  }
}
