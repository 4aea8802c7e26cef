import { provideLocationMocks } from '@angular/common/testing';
import {
  ApplicationRef,
  Component,
  DestroyRef,
  inject,
  InjectionToken,
  provideZoneChangeDetection,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ActivatedRoute, provideRouter, Router, RouterOutlet, type Routes } from '@angular/router';
import { authGuard, guestGuard, userGuard } from 'authogonal/signals';
import { type App, type Config, describeBoth, startApp, turn, type User } from '../app.fixture';

const LOG = new InjectionToken<string[]>('LOG', { factory: () => [] });

/** Shows its route's path, and logs `+path` and `-path` as it comes and goes. */
@Component({ imports: [RouterOutlet], template: '[{{ path }}]<router-outlet />' })
export class Page {
  readonly path = inject(ActivatedRoute).routeConfig?.path;

  constructor() {
    const log = inject(LOG);
    log.push(`+${this.path}`);
    inject(DestroyRef).onDestroy(() => log.push(`-${this.path}`));
  }
}

@Component({ imports: [RouterOutlet], template: '<router-outlet /><router-outlet name="side" />' })
class Root {}

/** Runs the specs against both entry points, with and without zone.js. */
export function describeEachApp(name: string, specs: (providers: unknown[]) => void) {
  describeBoth(`${name}, zoneless,`, () => specs([]));
  describeBoth(`${name}, with zone.js,`, () => specs([provideZoneChangeDetection()]));
}

export const adminGuard = userGuard<User>((user) => user.admin);

export function page(path: string, route: Routes[number] = {}) {
  return { path, component: Page, ...route };
}

/** The spec's routes win over these. */
const ROUTES = [
  page('', { pathMatch: 'full' }),
  page('about'),
  page('login', { canActivate: [guestGuard] }),
  page('projects', { canActivate: [authGuard] }),
  page('admin', { canActivate: [adminGuard] }),
];

export function routedApp(routes: Routes = [], config: Config = {}, providers: unknown[] = []) {
  const routing = [provideRouter([...routes, ...ROUTES]), provideLocationMocks(), providers];
  // IndexedDB, because with any other store each start-up and login pauses to hear from other tabs.
  return withRouter(startApp({ storage: undefined, ...config }, routing));
}

export function withRouter(app: App) {
  const router = TestBed.inject(Router);
  const fixture = TestBed.createComponent(Root);
  const appRef = TestBed.inject(ApplicationRef);
  fixture.autoDetectChanges();

  /** The URL, once no navigation is running or about to. */
  async function url() {
    do {
      await appRef.whenStable();
      await turn();
      // A spec that has timed out must not touch the next one's TestBed.
      if (appRef.destroyed) break;
      TestBed.tick();
    } while (router.currentNavigation());
    return router.url;
  }

  return {
    ...app,
    router,
    url,
    log: TestBed.inject(LOG),
    screen: () => (fixture.nativeElement as HTMLElement).textContent,
    go: (to: string) => router.navigateByUrl(to).then(url, url),
  };
}
