import { inject, NgZone } from '@angular/core';
import { Router } from '@angular/router';
import { injectAuth } from 'authogonal/signals';
import { describeEachApp, routedApp, withRouter } from '../router/routed-app.fixture';

describeEachApp('onSessionEnd', (providers) => {
  async function open() {
    const calls: unknown[] = [];
    const app = routedApp(
      [],
      {
        onSessionEnd({ reason }) {
          const router = inject(Router);
          const inZone = providers.length === 0 || NgZone.isInAngularZone();
          calls.push([reason, router.url, !!router.currentNavigation(), inZone]);
        },
      },
      providers,
    );
    await app.login();
    await app.go('/projects');
    return { ...app, calls };
  }

  const ends: Record<string, (app: Awaited<ReturnType<typeof open>>) => Promise<unknown>> = {
    user: (app) => app.auth.logout(),
    replaced: (app) => app.login('bob'),
    expired(app) {
      app.server.revokeAll();
      return Promise.allSettled([app.get('/api')]);
    },
  };
  for (const [reason, end] of Object.entries(ends)) {
    it(`runs once as Angular code, before the router moves: ${reason}`, async () => {
      const app = await open();
      await end(app);
      await app.url();
      expect(app.calls).toEqual([[reason, '/projects', false, true]]);
    });
  }

  it('runs when start-up finds the session dead, and not at the next', async () => {
    const first = await open();
    first.server.revokeAll();
    const second = withRouter(first.reload());
    await second.auth.ready;
    await second.reload().auth.ready;
    expect(first.calls).toEqual([['expired', '/', false, true]]);
  });

  it('may use injectAuth() and throw, and the page still leaves', async () => {
    const report = spyOn(console, 'error');
    const failure = new Error('broken');
    const onSessionEnd = () => {
      injectAuth();
      throw failure;
    };
    const app = routedApp([], { onSessionEnd }, providers);
    await app.login();
    await app.go('/projects');
    await app.auth.logout();
    expect(await app.url()).toBe('/login?returnUrl=%2Fprojects');
    expect(report.calls.allArgs().flat()).toContain(failure);
  });
});
