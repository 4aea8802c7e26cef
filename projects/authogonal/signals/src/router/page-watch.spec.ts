import { Location } from '@angular/common';
import { provideZoneChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import type { ActivatedRouteSnapshot, Route } from '@angular/router';
import { AccessManager, authGuard, userGuard } from 'authogonal/signals';
import { NEVER, Subject } from 'rxjs';
import { describeBoth, until, type User } from '../app.fixture';
import { adminGuard, page, routedApp, withRouter } from './routed-app.fixture';

const AT_LOGIN = '/login?returnUrl=%2Fprojects';

for (const [mode, providers] of [
  ['zoneless', []],
  ['with zone.js', [provideZoneChangeDetection()]],
] as const) {
  describeBoth(`The open page, ${mode},`, () => {
    async function open(url: string, ...routes: Route[]) {
      const app = routedApp(routes, {}, [...providers]);
      await app.login();
      await app.go(url);
      return app;
    }

    it('leaves on logout, in place of its history entry', async () => {
      const app = await open('/about');
      await app.go('/projects');
      await app.auth.logout();
      expect(await app.url()).toBe(AT_LOGIN);
      TestBed.inject(Location).back();
      expect(TestBed.inject(Location).path()).toBe('/about');
    });

    it('stays through a renewal, and leaves when the session expires', async () => {
      const app = await open('/projects');
      await TestBed.inject(AccessManager).onAccessExpired();
      expect([await app.url(), app.log]).toEqual(['/projects', ['+projects']]);
      app.server.refresh.clear();
      await TestBed.inject(AccessManager).onAccessExpired();
      expect([await app.url(), app.auth.error()?.code]).toEqual([AT_LOGIN, 'session-expired']);
    });

    it('stays if it is public, even after a guarded one', async () => {
      const app = await open('/projects');
      await app.go('/about');
      await app.auth.logout();
      expect([await app.url(), app.log.at(-1)]).toEqual(['/about', '+about']);
    });

    it("is held to a parent's guard, which ran only on the way in", async () => {
      const children = [page('a'), page('b')];
      const guards = { canActivate: [adminGuard], canMatch: [authGuard] };
      const app = await open('/area/a', page('area', { ...guards, children }));
      await app.go('/area/b');
      app.server.admins.clear();
      await app.auth.reloadUser();
      expect(await app.url()).toBe('/');
    });

    it('leaves where its test throws for the new user', async () => {
      const report = spyOn(console, 'error');
      const strict = userGuard<User>((user) => user.admin || (user as never)['roles']['length']);
      const app = await open('/strict', page('strict', { canActivate: [strict] }));
      app.server.admins.clear();
      await app.auth.reloadUser();
      expect(await app.url()).toBe('/');
      expect(report).toHaveBeenCalledWith(jasmine.any(TypeError));
    });

    it('is held to the test made for its own parameters', async () => {
      const team = (route: ActivatedRouteSnapshot) =>
        userGuard<User>((user) => user.admin || route.params['id'] === 'open')(route);
      const app = await open('/team/closed', page('team/:id', { canActivate: [team] }));
      await app.go('/team/open');
      app.server.admins.clear();
      await app.auth.reloadUser();
      expect(await app.url()).toBe('/team/open');
    });

    it('is rebuilt for the next user inside a public shell that stays', async () => {
      const children = [page('inner', { canActivate: [authGuard] })];
      const app = await open('/shell/inner', page('shell', { children }));
      await app.login('bob');
      await app.url();
      expect(app.log).toEqual(['+shell', '+inner', '-inner', '+inner']);
    });

    it('leaves when the next user may not see it', async () => {
      const app = await open('/admin');
      await app.login('bob');
      expect([await app.url(), app.log]).toEqual(['/', ['+admin', '-admin', '+']]);
    });

    it('leaves against canDeactivate, which works again afterwards', async () => {
      const veto = { canDeactivate: [() => false] };
      const children = [page('edit', { canActivate: [authGuard], ...veto })];
      const app = await open('/shell/edit', page('shell', { children, ...veto }));
      await app.login('bob');
      await app.url();
      await app.auth.logout();
      await app.url();
      expect(app.screen()).toBe('[login]');
      await app.login();
      expect(await app.url()).toBe('/shell/edit');
      expect(await app.go('/about')).toBe('/shell/edit');
    });

    it("gives way to the app's own navigation after a logout or a login", async () => {
      const app = await open('/projects');
      void app.auth.logout();
      expect(await app.go('/about')).toBe('/about');
      await app.go(AT_LOGIN);
      await app.login();
      expect(await app.go('/admin')).toBe('/admin');
    });

    it('never opens if the session ends while its resolver runs', async () => {
      const data = new Subject();
      const slow = page('slow', { canActivate: [authGuard], resolve: { data: () => data } });
      const app = await open('/about', slow);
      void app.router.navigateByUrl('/slow');
      await until(() => data.observed);
      await app.auth.logout();
      expect(await app.url()).toBe('/login?returnUrl=%2Fslow');
      expect(app.log).not.toContain('+slow');
    });

    it('resolves its data again if the user changes on the way in', async () => {
      const answers: Subject<string>[] = [];
      const resolve = { data: () => answers[answers.push(new Subject()) - 1] };
      const app = await open('/about', page('slow', { canActivate: [authGuard], resolve }));
      void app.router.navigateByUrl('/slow');
      await until(() => answers.length);
      await app.login('bob');
      await until(() => answers.length === 2);
      answers.forEach((answer, index) => answer.next(`answer ${index}`));
      await app.url();
      expect(app.router.routerState.snapshot.root.firstChild?.data['data']).toBe('answer 1');
    });

    it('does not stay up behind a navigation that hangs', async () => {
      const unanswered = page('projects', {
        canActivate: [authGuard],
        canDeactivate: [() => NEVER],
      });
      const app = await open('/projects', unanswered);
      void app.router.navigateByUrl('/about');
      await app.auth.logout();
      await until(() => app.screen() === '[login]');
      expect(await app.url()).toBe(AT_LOGIN);
    });

    for (const [trouble, load] of [
      ['fails to load', () => Promise.reject(new Error('offline'))],
      ['never loads', () => NEVER],
    ] as const) {
      it(`goes blank if the login page ${trouble}, and the app carries on`, async () => {
        const children = [page('inner', { canActivate: [authGuard] }), page('public')];
        const routes = [page('shell', { children }), { path: 'login', loadChildren: load }];
        const app = await open('/shell/inner', ...routes);
        await app.auth.logout();
        await until(() => !app.screen());
        await app.go('/shell/public');
        expect(app.screen()).toBe('[shell][public]');
      });
    }
  });
}

describeBoth('A login page with no guard', () => {
  it('leads on to its return URL, or home', async () => {
    const app = routedApp([page('login')]);
    await app.go(AT_LOGIN);
    await app.login();
    expect(await app.url()).toBe('/projects');
    await app.go('/login');
    await app.login('bob');
    expect(await app.url()).toBe('/');
  });

  it('stays for someone who opens it signed in', async () => {
    const first = routedApp([page('login')]);
    await first.login();
    const app = withRouter(first.reload());
    await app.go('/login');
    await until(app.auth.isAuthenticated);
    expect(await app.url()).toBe('/login');
    await app.go(AT_LOGIN);
    await app.auth.reloadUser();
    expect(await app.url()).toBe(AT_LOGIN);
  });
});
