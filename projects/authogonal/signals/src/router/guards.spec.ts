import { TestBed } from '@angular/core/testing';
import { NavigationStart, type Route } from '@angular/router';
import { type AuthGuard, authGuard, guestGuard } from 'authogonal/signals';
import { describeBoth, turn, until } from '../app.fixture';
import { adminGuard, page, routedApp, withRouter } from './routed-app.fixture';

const DEEP = '/area/item;v=2?sort=name&q=a%26b%20c#top';

for (const kind of ['canActivate', 'canActivateChild', 'canMatch']) {
  describeBoth(`As ${kind}`, () => {
    function area(guard: AuthGuard) {
      const loadChildren = jasmine.createSpy().and.resolveTo([page('item')]);
      const route: Route = { path: 'area', [kind]: [guard], loadChildren };
      return { ...routedApp([route], { forbiddenUrl: '/about' }), loadChildren };
    }

    it('authGuard leads to the login, back to the whole URL, and out again on logout', async () => {
      const app = area(authGuard);
      const atLogin = await app.go(DEEP);
      expect(app.screen()).toBe('[login]');
      expect(app.router.parseUrl(atLogin).queryParams).toEqual({ returnUrl: DEEP });
      expect(app.loadChildren).toHaveBeenCalledTimes(kind === 'canMatch' ? 0 : 1);
      await app.login();
      expect([await app.url(), app.screen()]).toEqual([DEEP, '[item]']);
      await app.auth.logout();
      expect([await app.url(), app.screen()]).toEqual([atLogin, '[login]']);
    });

    it('guestGuard admits guests only, and sends them home once they sign in', async () => {
      const app = area(guestGuard);
      expect(await app.go('/area/item')).toBe('/area/item');
      await app.login();
      expect(await app.url()).toBe('/');
      expect(await app.go('/area/item?returnUrl=%2Fprojects')).toBe('/projects');
    });

    it('userGuard tells guests, other users and the right ones apart', async () => {
      const app = area(adminGuard);
      expect(await app.go('/area/item')).toBe('/login?returnUrl=%2Farea%2Fitem');
      await app.login('bob');
      expect(await app.url()).toBe('/about');
      expect(app.log).not.toContain('+item');
      await app.login('ada');
      expect(await app.go('/area/item')).toBe('/area/item');
    });

    it('userGuard is asked again after reloadUser()', async () => {
      const app = area(adminGuard);
      await app.login();
      await app.go('/area/item');
      await app.auth.reloadUser();
      expect([await app.url(), app.log]).toEqual(['/area/item', ['+item']]);
      app.server.admins.clear();
      await app.auth.reloadUser();
      expect(await app.url()).toBe('/about');
    });

    it('gives the next user fresh components', async () => {
      const app = area(authGuard);
      await app.login();
      await app.go('/area/item');
      await app.login('bob');
      expect([await app.url(), app.log]).toEqual(['/area/item', ['+item', '-item', '+item']]);
      await app.auth.logout();
      expect(await app.url()).toBe('/login?returnUrl=%2Farea%2Fitem');
    });
  });
}

describeBoth('Guards', () => {
  it('wait for start-up, so a reload never shows the login page', async () => {
    const first = routedApp();
    await first.login();
    const release = first.server.hold('/auth/me');
    const app = withRouter(first.reload());
    const arrival = app.go('/projects');
    await until(() => app.server.sent('/auth/me').length === 2);
    await turn();
    expect(app.log).toEqual([]);
    release();
    expect([await arrival, app.log]).toEqual(['/projects', ['+projects']]);
  });

  it('keep the query of a configured login URL, and lead home without a return URL', async () => {
    const app = routedApp([], { loginUrl: '/login?tab=password', homeUrl: '/about' });
    expect(await app.go('/projects')).toBe('/login?tab=password&returnUrl=%2Fprojects');
    await app.go('/login');
    await app.login('bob');
    expect(await app.url()).toBe('/about');
    await app.go('/');
    expect(await app.go('/admin')).toBe('/about');
  });

  it('let the login page through an empty path that canMatch guards', async () => {
    const app = routedApp([{ path: '', canMatch: [authGuard], children: [page('inner')] }]);
    expect(await app.go('/inner')).toBe('/login?returnUrl=%2Finner');
    await app.login();
    expect(await app.url()).toBe('/inner');
  });

  describe('during an outage at start-up', () => {
    async function reloadWhileDown(unavailableUrl?: string) {
      const first = routedApp([page('offline')], { unavailableUrl });
      await first.login();
      first.server.down = true;
      return withRouter(first.reload());
    }

    for (const [option, path] of [
      [undefined, '/login'],
      ['/offline', '/offline'],
    ]) {
      it(`go to ${path}, and on when the server is back`, async () => {
        const app = await reloadWhileDown(option);
        expect(await app.go('/projects')).toBe(`${path}?returnUrl=%2Fprojects`);
        app.server.down = false;
        dispatchEvent(new Event('online'));
        await until(app.auth.isAuthenticated);
        expect(await app.url()).toBe('/projects');
      });
    }

    it('go on to the login after a logout', async () => {
      const app = await reloadWhileDown('/offline');
      await app.go('/projects');
      await app.auth.logout();
      expect(await app.url()).toBe('/login?returnUrl=%2Fprojects');
    });

    it('go on when the unavailable page is reloaded after the outage', async () => {
      const down = await reloadWhileDown('/offline');
      const url = await down.go('/projects');
      down.server.down = false;
      const app = withRouter(down.reload());
      await app.go(url);
      await until(app.auth.isAuthenticated);
      expect(await app.url()).toBe('/projects');
    });
  });

  describe('never loop', () => {
    const guardedHome = page('', { pathMatch: 'full', canActivate: [adminGuard] });
    const cases: [string, Route[], string | undefined, string | undefined][] = [
      ['a guarded login page', [page('login', { canActivate: [authGuard] })], undefined, undefined],
      ['a forbidden home', [guardedHome], 'bob', undefined],
      ['a forbidden home and a guest page as forbiddenUrl', [guardedHome], 'bob', '/login'],
      [
        'a home that redirects to a forbidden page',
        [{ path: '', pathMatch: 'full', redirectTo: 'admin' }],
        'bob',
        undefined,
      ],
    ];

    for (const [name, routes, user, forbiddenUrl] of cases) {
      it(`on ${name}`, async () => {
        const app = routedApp(routes, { forbiddenUrl });
        if (user) await app.login(user);
        await app.go('/about');
        let starts = 0;
        app.router.events.subscribe((event) => {
          if (event instanceof NavigationStart && ++starts > 20) TestBed.resetTestingModule();
        });
        expect(await app.go('/admin')).toBe('/about');
        expect(starts).toBeLessThan(5);
      });
    }

    it('and redirect the same way twice', async () => {
      const app = routedApp();
      await app.go('/projects');
      await app.login();
      expect(await app.url()).toBe('/projects');
      await app.go('/about');
      expect(await app.go('/login?returnUrl=%2Fprojects')).toBe('/projects');
    });
  });
});
