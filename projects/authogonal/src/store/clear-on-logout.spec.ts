import { provideStore } from '@ngrx/store';
import { clearOnLogout } from 'authogonal';
import { type App, RUNTIME_CHECKS, startApp } from '../../signals/src/app.fixture';

const count = (state = 0, { type }: { type: string }) => (type === 'add' ? state + 1 : state);

describe('clearOnLogout', () => {
  const cases: [string, number, (app: App) => Promise<unknown>][] = [
    ['a logout', 0, (app) => app.auth.logout()],
    ['another login', 0, (app) => app.login('bob')],
    [
      'an expiry',
      0,
      ({ server, get }) => (
        server.refresh.clear(),
        server.access.clear(),
        get('/api').catch(() => 0)
      ),
    ],
    ['a renewal', 1, ({ server, get }) => (server.access.clear(), get('/api'))],
    ['an outage', 1, ({ server, auth }) => ((server.down = true), auth.reloadUser())],
    ['a failed login', 1, ({ auth }) => auth.login({ userId: 'bob', password: 'wrong' })],
  ];

  for (const [event, expected, cause] of cases) {
    it(`${expected ? 'keeps' : 'resets'} the chosen slices on ${event}`, async () => {
      const config = {
        runtimeChecks: RUNTIME_CHECKS,
        metaReducers: [clearOnLogout('cart', 'lazy')],
      };
      const app = startApp({}, [provideStore({ cart: count, theme: count }, config)]);
      const state = app.store.selectSignal((root) => root);
      app.store.addReducer('lazy', count);
      app.store.dispatch({ type: 'add' });
      // What a guest did is kept for their first login.
      await app.login();
      await cause(app);
      expect(state()).toEqual(
        jasmine.objectContaining({ cart: expected, lazy: expected, theme: 1 }),
      );
    });
  }
});
