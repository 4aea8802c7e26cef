import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  type ActivatedRouteSnapshot,
  BaseRouteReuseStrategy,
  type DetachedRouteHandle,
  type Route,
  RouteReuseStrategy,
} from '@angular/router';
import { authGuard, injectAuth } from 'authogonal/signals';
import { catchError, EMPTY, map } from 'rxjs';
import { until } from '../app.fixture';
import { describeEachApp, page, routedApp } from './routed-app.fixture';

const GUARDED = { canActivate: [authGuard] };
const pathOf = (route: ActivatedRouteSnapshot) => route.routeConfig?.path;

/** Keeps every page for later, as an app with tabs does. */
class KeepPages extends BaseRouteReuseStrategy {
  readonly #stored = new Map<unknown, DetachedRouteHandle | null>();
  override shouldDetach = () => true;
  override shouldAttach = (route: ActivatedRouteSnapshot) => !!this.#stored.get(pathOf(route));
  override retrieve = (route: ActivatedRouteSnapshot) => this.#stored.get(pathOf(route)) ?? null;
  override store(route: ActivatedRouteSnapshot, handle: DetachedRouteHandle | null) {
    this.#stored.set(pathOf(route), handle);
  }
}

describeEachApp('Nothing of a session stays', (providers) => {
  async function open(url: string, routes: Route[] = [], own: unknown[] = []) {
    const app = routedApp(routes, {}, [providers, own]);
    await app.login();
    await app.go(url);
    return app;
  }

  describe('after resetConfig()', () => {
    it('on logout, and the login page still leads back', async () => {
      const app = await open('/projects', [page('login')]);
      app.router.resetConfig([...app.router.config, page('extra')]);
      await app.auth.logout();
      expect([await app.url(), app.screen()]).toEqual(['/login?returnUrl=%2Fprojects', '[login]']);
      app.router.resetConfig(app.router.config);
      await app.login();
      expect(await app.url()).toBe('/projects');
    });

    it('for a next user who has no such route, and goes home', async () => {
      spyOn(console, 'error');
      const app = await open('/projects');
      app.router.resetConfig(app.router.config.filter(({ path }) => path !== 'projects'));
      await app.login('bob');
      expect([await app.url(), app.screen()]).toEqual(['/', '[]']);
    });
  });

  describe('in a layout', () => {
    const children = [page('a'), page('b')];

    it('with canActivateChild, whose resolvers run again', async () => {
      const resolve = { name: () => injectAuth<{ name: string }>().user()?.name };
      const layout = page('area', { canActivateChild: [authGuard], resolve, children });
      const app = await open('/shell/area/a', [page('shell', { children: [layout] })]);
      await app.login('bob');
      await app.url();
      expect(app.log.slice(3)).toEqual(['-a', '-area', '+area', '+a']);
      expect(app.router.routerState.snapshot.root.firstChild?.firstChild?.data['name']).toBe('bob');
    });

    for (const kind of ['canActivate', 'canActivateChild', 'canMatch']) {
      it(`with ${kind}, when the app itself navigates within it after the login`, async () => {
        const app = await open('/area/a', [page('area', { [kind]: [authGuard], children })]);
        await app.login('bob');
        expect(await app.go('/area/b')).toBe('/area/b');
        expect(app.log.slice(2, 5)).toEqual(['-a', '-area', '+area']);
        expect(app.screen()).toBe('[area][b]');
      });
    }

    it('whose guard asks only the first time, and the rebuilding ends', async () => {
      let asked = 0;
      const once = (route: ActivatedRouteSnapshot) => asked++ > 0 || authGuard(route);
      const app = await open('/once', [page('once', { canActivate: [once] })]);
      await app.login('bob');
      await app.url();
      expect(app.log).toEqual(['+once', '-once', '+once']);
    });
  });

  it('in a named outlet beside a public page', async () => {
    const app = await open('/about(side:chat)', [page('chat', { outlet: 'side', ...GUARDED })]);
    await app.login('bob');
    await app.url();
    expect(app.log.slice(2)).toEqual(['-chat', '+chat']);
    await app.auth.logout();
    await app.url();
    expect(app.screen()).toBe('[login]');
  });

  describe('with a reuse strategy', () => {
    const keepPages = [{ provide: RouteReuseStrategy, useClass: KeepPages }];
    const builds = (log: string[], path: string) =>
      log.filter((line) => line === `+${path}`).length;

    it('that compares paths, even one set after the page opened', async () => {
      const app = await open('/projects');
      app.router.routeReuseStrategy.shouldReuseRoute = (future, now) =>
        pathOf(future) === pathOf(now);
      await app.login('bob');
      await app.url();
      expect(app.log).toEqual(['+projects', '-projects', '+projects']);
    });

    it('that stores pages, which it may do within a session', async () => {
      const app = await open('/projects', [], keepPages);
      for (const url of ['/admin', '/projects', '/admin']) await app.go(url);
      expect(app.log).toEqual(['+projects', '+admin']);

      await app.auth.logout();
      await app.url();
      expect(app.log).toContain('-admin');
      await app.login('bob');
      for (const url of ['/projects', '/about', '/projects']) await app.go(url);
      expect([app.screen(), builds(app.log, 'projects')]).toEqual(['[projects]', 2]);
      expect(app.router.routeReuseStrategy).toBe(TestBed.inject(RouteReuseStrategy));
    });

    it('that stores pages, when the app itself navigates after the logout', async () => {
      const app = await open('/projects', [], keepPages);
      void app.auth.logout();
      await app.go('/about');
      expect(app.log).toEqual(['+projects', '-projects', '+about']);
    });

    it('that stores pages, when the login page fails to load', async () => {
      const broken = { path: 'login', loadChildren: () => Promise.reject(new Error('offline')) };
      const app = await open('/projects', [broken], keepPages);
      await app.auth.logout();
      await until(() => !app.screen());
      expect([await app.go('/about'), app.screen()]).toEqual(['/about', '[about]']);
    });
  });

  describe('when every token is dead on the way in, and the login leads on,', () => {
    const load = () => inject(HttpClient).get('/api');
    const ways: Record<string, Route> = {
      'a resolver fails': { resolve: { load } },
      'a resolver gives up': { resolve: { load: () => load().pipe(catchError(() => EMPTY)) } },
      "the app's own guard fails": { canActivate: [authGuard, () => load().pipe(map(Boolean))] },
    };
    for (const [way, route] of Object.entries(ways)) {
      it(`where ${way}`, async () => {
        const app = await open('/about', [page('inbox', { ...GUARDED, ...route })]);
        app.server.revokeAll();
        expect(await app.go('/inbox')).toBe('/login?returnUrl=%2Finbox');
        await app.login();
        expect([await app.url(), app.screen()]).toEqual(['/inbox', '[inbox]']);
      });
    }
  });
});
