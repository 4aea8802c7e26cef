import { PLATFORM_ID } from '@angular/core';
import {
  AuthActions,
  type AuthogonalConfig,
  AuthRejection,
  newAccessManagerBuilder,
  performSilentLogin,
  selectIsAuthenticated,
  selectUser,
} from 'authogonal';
import { provideCollection, relatedTo } from 'authogonal/crud';
import { Subject } from 'rxjs';
import { type App, authConfig, createTasks, settle, signedInApp, startApp } from '../app.fixture';

const hers = { id: 1, title: "ada's" };

/** Another tab of the same app. */
function otherTab({ name, ...services }: AuthogonalConfig) {
  const manager = newAccessManagerBuilder()
    .setPasswordLoginService(services.passwordLoginService as never)
    .setTokenLoginService(services.tokenLoginService as never)
    .setUserService(services.userService as never)
    .setName(name!)
    .build();
  tabs.push(manager);
  const login = (userId: string) =>
    manager.manualLogin(
      { credentialType: 'password', credentials: { userId, password: 'x', remember: true } },
      () => undefined,
    );
  return { login, manager };
}
const tabs: { dispose(): void }[] = [];

describe('a collection', () => {
  const copies = createTasks();
  const tasks = createTasks({ related: { update: [relatedTo(copies, { filter: () => true })] } });
  const { actions, selectors } = tasks;
  const providers = [provideCollection(tasks), provideCollection(copies)];
  const rename = (title: string) => actions.update({ id: 1, changes: { title } });
  const load = (app: App) => {
    app.dispatch(actions.get());
    return app.reply('GET /api/tasks', [hers]);
  };

  afterEach(() => tabs.splice(0).forEach((tab) => tab.dispose()));

  const departures: Record<string, (app: App, config: AuthogonalConfig) => Promise<unknown>> = {
    'logs out': (app) => app.auth.logout(),
    'is replaced by a login': (app) => app.login('bob'),
    'is replaced in another tab': (_, config) => otherTab(config).login('bob'),
    async 'logs out in another tab'(_, config) {
      const { manager } = otherTab(config);
      await manager.silentLogin(() => undefined);
      await manager.logout(() => undefined);
    },
    async 'is refused a renewal'(app) {
      app.dispatch(AuthActions.refresh());
    },
  };

  for (const [departure, depart] of Object.entries(departures)) {
    it(`keeps nothing, and sends nothing more, of a user who ${departure}`, async () => {
      const config = authConfig({
        tokenLoginService: { loginWithRefreshToken: () => Promise.reject(new AuthRejection()) },
      });
      const app = await signedInApp(providers, config);
      await load(app);
      app.dispatch(actions.get({ force: true }), rename('sent'), rename('queued'));
      const inFlight = app.http.match(() => true);
      const isAda = (root: object) => selectUser<{ name: string }>(root)?.name === 'ada';
      const firstStateWithoutHer = app.when((root) => !isAda(root));

      await depart(app, config);
      const state = selectors.selectState(await firstStateWithoutHer);
      expect(state.ids).toEqual([]);
      expect(state.loaded).toBeFalse();
      expect(state.operations.update).toEqual({ pending: 0, error: null });
      // A write that has left goes on to the server.
      expect(inFlight.map(({ cancelled }) => cancelled)).toEqual([true, false]);

      await app.login('bob');
      app.http.verify();
      app.dispatch(rename("bob's"));
      const { body, headers } = await app.reply('PATCH /api/tasks/1', null, 204);
      expect([body.title, headers.get('Authorization')]).toEqual(["bob's", 'Bearer bob']);
      expect((await load(app)).headers.get('Authorization')).toBe('Bearer bob');
      app.http.verify();
    });
  }

  it('drops a reply that arrives in the same moment as the logout', async () => {
    const app = await signedInApp(providers);
    app.dispatch(actions.get(), rename('a'), rename('b'), actions.remove({ id: 2 }));
    app.request('GET /api/tasks').flush([hers]);
    app.request('PATCH /api/tasks/1').flush(hers);
    app.request('DELETE /api/tasks/2').error(new ProgressEvent('error'));
    await app.auth.logout();
    await settle();
    expect(app.read(selectors.selectAll)).toEqual([]);
    expect(app.read(copies.selectors.selectAll)).toEqual([]);
    expect(app.read(selectors.selectError('remove'))).toBeNull();
    app.http.verify();
  });

  it('stops halfway through an outcome that itself leads to a logout', async () => {
    const app = await signedInApp(providers);
    app.store.select(copies.selectors.selectTotal).subscribe((n) => n && void app.auth.logout());
    app.dispatch(rename('a'), rename('b'));
    await app.reply('PATCH /api/tasks/1', hers);
    expect(app.read(selectIsAuthenticated)).toBeFalse();
    expect(app.read(selectors.selectAll)).toEqual([]);
    app.http.verify();
  });

  it('never sends a write that was waiting for a renewal for the next user', async () => {
    const renewal = new Subject<{ accessToken: string }>();
    const config = authConfig({ tokenLoginService: { loginWithRefreshToken: () => renewal } });
    const app = await signedInApp(providers, config);
    app.dispatch(rename('a'));
    await app.reply('PATCH /api/tasks/1', null, 401);
    app.dispatch(actions.remove({ id: 2 }));
    const switching = app.auth.logout().then(() => app.login('bob'));
    renewal.next({ accessToken: 'ada+' });
    expect(await switching).toBeTrue();
    await settle();
    app.http.verify();
  });

  it('keeps its records through a renewal and a reload of the user', async () => {
    const app = await signedInApp(providers);
    await load(app);
    app.dispatch(AuthActions.refresh());
    await app.auth.reloadUser();
    await app.when(() => app.auth.pending() === null);
    expect(app.read(selectors.selectAll)).toEqual([hers]);
  });

  it('forgets at a login what it loaded signed out', async () => {
    const app = startApp(providers);
    await app.started();
    expect((await load(app)).headers.has('Authorization')).toBeFalse();
    await app.login('bob');
    expect(app.read(selectors.selectLoaded)).toBeFalse();
  });

  describe('during start-up', () => {
    async function restart() {
      const config = authConfig();
      const { login, manager } = otherTab(config);
      await login('ada');
      manager.dispose();
      return startApp(providers, config);
    }

    it('holds requests, then sends them in order for the restored user', async () => {
      const app = await restart();
      app.dispatch(actions.get(), rename('a'), rename('b'));
      app.http.verify();
      await app.started();
      expect(app.read(selectors.selectPending('get'))).toBeTrue();
      const sent = [
        await app.reply('PATCH /api/tasks/1', null, 204),
        await app.reply('PATCH /api/tasks/1', null, 204),
        await app.reply('GET /api/tasks', [hers]),
      ];
      expect(sent.every(({ headers }) => headers.get('Authorization') === 'Bearer ada')).toBeTrue();
      expect(app.read(selectors.selectAll)).toEqual([{ id: 1, title: 'b' }]);
    });

    it('drops them at a logout', async () => {
      const app = await restart();
      app.dispatch(rename('a'));
      await app.auth.logout();
      await app.login('bob');
      app.http.verify();
      expect(app.read(selectors.selectPending('update'))).toBeFalse();
    });

    it('fails them in an outage that leaves no token, and forgets that at a login', async () => {
      const config = authConfig({
        apiUrls: ['/api'],
        passwordLoginService: {
          loginWithUserId: (name) => ({ accessToken: name, refreshToken: name, expiresIn: 3600 }),
        },
        tokenLoginService: { loginWithRefreshToken: () => Promise.reject({ status: 503 }) },
      });
      const { login, manager } = otherTab(config);
      await login('ada');
      manager.dispose();
      const { now } = Date;
      spyOn(Date, 'now').and.callFake(() => now() + 2 * 3_600_000);

      const app = startApp(providers, config);
      app.dispatch(rename('a'));
      await app.when(selectors.selectError('update'));
      expect(app.read(selectors.selectError('update'))?.code).toBe('unavailable');
      app.http.verify();
      await app.login('bob');
      expect(app.read(selectors.selectError('update'))).toBeNull();
    });

    for (const [next, expected] of [
      ['ada resumes', [hers]],
      ['bob logs in in another tab', []],
    ] as const) {
      it(`has ${expected.length} of the records loaded in an outage once ${next}`, async () => {
        const config = authConfig();
        const other = otherTab(config);
        await other.login('ada');
        const getUserDetails = jasmine.createSpy().and.rejectWith({ status: 503 });
        const app = startApp(providers, { ...config, userService: { getUserDetails } });
        await app.started();
        expect(app.auth.status()).toBe('unavailable');
        expect((await load(app)).headers.get('Authorization')).toBe('Bearer ada');

        const signedIn = app.when(selectIsAuthenticated);
        getUserDetails.and.callFake((name: string) => ({ name }));
        if (next === 'ada resumes') app.dispatch(performSilentLogin());
        else await other.login('bob');
        expect(selectors.selectAll(await signedIn)).toEqual([...expected]);
      });
    }

    it('does not wait on a server, where start-up never ends', async () => {
      const app = startApp([providers, { provide: PLATFORM_ID, useValue: 'server' }]);
      await load(app);
      expect(app.read(selectors.selectAll)).toEqual([hers]);
    });
  });
});
