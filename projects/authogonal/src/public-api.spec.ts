import { TestBed } from '@angular/core/testing';
import { Store } from '@ngrx/store';
import * as withStore from 'authogonal';
import * as signals from 'authogonal/signals';
import { describeBoth, hasStore, signedIn } from '../signals/src/app.fixture';
import { routedApp } from '../signals/src/router/routed-app.fixture';

const publicNames = (entry: object) => Object.keys(entry).filter((name) => !name.startsWith('ɵ'));

describe("'authogonal'", () => {
  it("exports the very values of 'authogonal/signals', but for its own provider", () => {
    const differ = (name: string) => withStore[name as never] !== signals[name as never];
    expect(publicNames(signals).filter(differ)).toEqual(['provideAuthogonal']);
  });

  it('adds only what needs the Store', () => {
    const added = publicNames(withStore).filter((name) => !(name in signals));
    expect(added.filter((name) => !name.startsWith('select')).sort()).toEqual([
      'AUTH_FEATURE_KEY',
      'AuthActions',
      'AuthApiActions',
      'AuthogonalModule',
      'clearOnLogout',
    ]);
  });

  it('drives its guards by the slice', async () => {
    const app = routedApp();
    await app.login();
    await app.go('/projects');
    app.store.dispatch(withStore.AuthApiActions.logoutRequested({ reason: 'user' }));
    expect(await app.url()).toBe('/login?returnUrl=%2Fprojects');
    expect(TestBed.inject(withStore.AccessManager).getState().status).toBe('authenticated');
  });
});

describeBoth('An app', () => {
  it('has a Store only where its entry point needs one', async () => {
    await signedIn();
    expect(!!TestBed.inject(Store, null)).toBe(hasStore());
  });
});
