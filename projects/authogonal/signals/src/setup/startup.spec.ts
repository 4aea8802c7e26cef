import { HttpClient } from '@angular/common/http';
import { provideLocationMocks } from '@angular/common/testing';
import { inject, provideAppInitializer } from '@angular/core';
import { provideRouter, withEnabledBlockingInitialNavigation } from '@angular/router';
import { authGuard, injectAuth } from 'authogonal/signals';
import { type Config, describeBoth, provideAuth, testConfig, turn, until } from '../app.fixture';
import { PASSWORD, Server } from '../server.fixture';
import { useBootstrap } from './bootstrap.fixture';

describeBoth('Start-up with a stored session', () => {
  const bootstrap = useBootstrap();
  let server: Server;
  let stored: Config;

  beforeEach(async () => {
    server = new Server();
    stored = testConfig();
    const { app, auth } = await bootstrap(provideAuth(stored), server);
    await auth.login({ userId: 'ada', password: PASSWORD, remember: true });
    app.destroy();
  });

  it('does not hold bootstrap back by default, and ready resolves at its end', async () => {
    const release = server.hold('/auth/me');
    const { auth } = await bootstrap(provideAuth(stored), server);
    await expectAsync(auth.ready).toBePending();
    release();
    await auth.ready;
    expect(auth.user()?.name).toBe('ada');
  });

  const forms = {
    'a value': (config: Config) => provideAuth(config),
    'a factory': (config: Config) => provideAuth(() => config),
    'a promise': (config: Config) => provideAuth(async () => config),
  };
  for (const [form, provide] of Object.entries(forms)) {
    it(`holds bootstrap and a blocking navigation back with waitForStartup in ${form}`, async () => {
      const seen: unknown[] = [];
      const own = () => seen.push(injectAuth().status()) > 0;
      const routes = [{ path: '', canActivate: [authGuard, own], children: [] }];
      const release = server.hold('/auth/me');
      const starting = bootstrap(
        [
          provideLocationMocks(),
          provideRouter(routes, withEnabledBlockingInitialNavigation()),
          ...provide({ ...stored, waitForStartup: true }),
        ],
        server,
      );
      await until(() => server.sent('/auth/me').length === 2);
      await turn();
      release();
      const { auth } = await starting;
      expect([auth.status(), seen]).toEqual(['authenticated', ['authenticated']]);
    });
  }

  for (const waitForStartup of [false, true]) {
    it(`lets an initializer load a file through an outage, waitForStartup ${waitForStartup}`, async () => {
      server.down = true;
      server.routes['/assets/en.json'] = () => ({ body: {} });
      const translations = provideAppInitializer(() => inject(HttpClient).get('/assets/en.json'));
      const { auth } = await bootstrap(
        [translations, ...provideAuth({ ...stored, waitForStartup })],
        server,
      );
      await auth.ready;
      expect([auth.status(), server.sent('/assets/en.json').length]).toEqual(['unavailable', 1]);
    });
  }

  for (const [option, message] of [
    ['waitForStartup', /waitForStartup takes true or false/],
    ['onSessionEnd', /onSessionEnd takes a function/],
  ] as const) {
    it(`fails on a wrong ${option}`, () =>
      expectAsync(bootstrap(provideAuth({ ...stored, [option]: 'yes' }))).toBeRejectedWithError(
        message,
      ));
  }
});
