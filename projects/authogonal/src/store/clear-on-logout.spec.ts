import { provideStore } from '@ngrx/store';
import { localStorageSync } from 'ngrx-store-localstorage';
import { clearOnLogout, REFRESH_FAILED } from 'authogonal';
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

for (const place of ['before', 'after']) {
  describe(`clearOnLogout, listed ${place} ngrx-store-localstorage,`, () => {
    afterEach(() => localStorage.removeItem('cart'));

    async function fillCart() {
      const cart = (state = { items: 0 }, action: { type: string }) => ({
        items: count(state.items, action),
      });
      const both = [clearOnLogout('cart'), localStorageSync({ keys: ['cart'], rehydrate: true })];
      const metaReducers = place === 'before' ? both : both.reverse();
      const app = startApp({}, [provideStore({ cart }, { metaReducers })]);
      await app.login();
      app.store.dispatch({ type: 'add' });
      return app;
    }

    /** The number of items in the store, and in storage. */
    async function items(app: App) {
      await app.auth.ready;
      const root = app.store.selectSignal((state) => state as { cart: { items: number } })();
      return [root.cart.items, JSON.parse(localStorage['cart']).items];
    }

    it('keeps the slice through a reload', async () => {
      expect(await items((await fillCart()).reload())).toEqual([1, 1]);
    });

    it('resets it when start-up finds the session dead', async () => {
      const app = await fillCart();
      app.server.revokeAll();
      expect(await items(app.reload())).toEqual([0, 0]);
    });

    for (const [end, cause] of Object.entries<(app: App) => Promise<unknown>>({
      'logs out': (app) => app.auth.logout(),
      'logs in as another': (app) => app.login('bob'),
    })) {
      it(`keeps it through an outage at start-up, until someone ${end}`, async () => {
        const first = await fillCart();
        first.server.down = true;
        const app = first.reload();
        expect(await items(app)).toEqual([1, 1]);
        app.server.down = false;
        await cause(app);
        expect(await items(app)).toEqual([0, 0]);
      });
    }

    it('keeps it while a session in doubt is unavailable', async () => {
      const app = await fillCart();
      const error = { code: 'unavailable', message: 'The server is unavailable.' };
      const inDoubt = { type: REFRESH_FAILED, error, unavailable: true };
      app.store.dispatch(inDoubt);
      expect([app.auth.status(), await items(app)]).toEqual(['unavailable', [1, 1]]);
    });
  });
}
