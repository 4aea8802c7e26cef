import { inject } from '@angular/core';
import { type ActivatedRouteSnapshot, type GuardResult, type Route, Router } from '@angular/router';
import { Store } from '@ngrx/store';
import { filter, map, type Observable, of, take } from 'rxjs';
import { AUTH_RUNTIME } from '../setup/runtime';
import { selectAuthState } from '../store/selectors';
import { PAGE_WATCH } from './page-watch';
import { isSamePage } from './return-url';
import { guestsOnly, type Rule, signedInOnly, usersWho } from './rules';

/** Fits `canActivate`, `canActivateChild` and `canMatch`. */
export type AuthGuard = (
  route: ActivatedRouteSnapshot | Route,
  ...rest: unknown[]
) => Observable<GuardResult>;

/** Lets signed-in users in, and sends others to the login page with a return URL. */
export const authGuard: AuthGuard = (route) => guard(signedInOnly, route);

/** Keeps signed-in users off a page such as the login: they go to its return URL, or home. */
export const guestGuard: AuthGuard = (route) => guard(guestsOnly, route);

/** As `authGuard`, and a user who fails the test goes to `forbiddenUrl`. */
export function userGuard<U>(test: (user: U) => boolean): AuthGuard {
  const rule = usersWho(test);
  return (route) => guard(rule, route);
}

function guard(rule: Rule, route: ActivatedRouteSnapshot | Route): Observable<GuardResult> {
  const runtime = inject(AUTH_RUNTIME);
  // A server cannot know who is asking, and a redirect would bounce those who are signed in.
  if (runtime.onServer) return of(false);
  const router = inject(Router);
  const watch = inject(PAGE_WATCH);
  const url = router.currentNavigation()?.extractedUrl ?? router.parseUrl(router.url);

  return inject<Store>(Store)
    .select(selectAuthState)
    .pipe(
      filter(({ status }) => status !== 'unknown'),
      take(1),
      map((state) => {
        const visit = { state, url, router, pages: runtime.setup!.pages };
        const elsewhere = rule(visit);
        if (!elsewhere) {
          watch.admit(route, rule, visit);
          return true;
        }
        watch.expect(rule, elsewhere);
        // A redirect to the page that is being refused would never end.
        return !isSamePage(elsewhere, url) && elsewhere;
      }),
    );
}
