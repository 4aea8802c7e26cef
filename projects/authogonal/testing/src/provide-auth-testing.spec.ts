import { HttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { ApplicationRef, Component } from '@angular/core';
import { fakeAsync, flush, TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import { createEffect, provideEffects } from '@ngrx/effects';
import { provideState, provideStore, Store, StoreModule } from '@ngrx/store';
import {
  AccessManager,
  AuthActions,
  authGuard,
  clearOnLogout,
  createTokenCredentials,
  injectAuth,
  userGuard,
} from 'authogonal';
import { provideAuthTesting as withoutStore } from 'authogonal/signals/testing';
import { AuthTestingController, provideAuthTesting as withStore } from 'authogonal/testing';
import { firstValueFrom, of, Subject } from 'rxjs';
import { describeBoth, hasStore, turn } from '../../signals/src/app.fixture';

const ada = { name: 'ada', admin: true };
const bob = { name: 'bob', admin: false };
type User = typeof ada;

@Component({ template: 'page' })
class Page {}

const provideAuthTesting: typeof withStore = (options) =>
  hasStore() ? withStore(options) : withoutStore(options);

function start(...providers: unknown[]) {
  TestBed.configureTestingModule({ providers });
  return {
    auth: TestBed.runInInjectionContext(() => injectAuth<User>()),
    controller: TestBed.inject(AuthTestingController),
    state: () =>
      hasStore()
        ? TestBed.inject<Store<Record<string, unknown>>>(Store).selectSignal((root) => root)()
        : (TestBed.inject(AccessManager).getState() as unknown as Record<string, unknown>),
  };
}

describeBoth('provideAuthTesting', () => {
  it('starts signed out', () => {
    const { auth } = start(provideAuthTesting());
    expect([auth.status(), auth.pending(), auth.error()]).toEqual(['anonymous', null, null]);
  });

  it('starts signed in synchronously, stays so, and leaves the user unfrozen', async () => {
    const { auth, state } = start(provideAuthTesting({ user: ada }), provideStore());
    const first = state();
    expect([auth.status(), auth.user(), auth.pending()]).toEqual(['authenticated', ada, null]);
    await turn();
    expect(state()).toBe(first);
    expect(Object.isFrozen(ada)).toBeFalse();
    expect(await auth.getAccessToken()).toBe('test-token-1');
  });

  it('touches no network or storage, and leaves no timer', fakeAsync(() => {
    const spies = [spyOn(indexedDB, 'open'), spyOn(window, 'fetch')];
    const cookies = document.cookie;
    const { auth } = start(provideAuthTesting({ user: ada }));
    void auth.logout();
    expect(flush()).toBe(0);
    expect([auth.status(), auth.pending(), document.cookie]).toEqual(['anonymous', null, cookies]);
    expect(spies[0]).not.toHaveBeenCalled();
    expect(spies[1]).not.toHaveBeenCalled();
  }));

  it('shares no session between specs that share the providers', () => {
    const providers = provideAuthTesting({ user: ada });
    start(providers).controller.signOut();
    TestBed.resetTestingModule();
    expect(start(providers).auth.user()).toEqual(ada);
  });

  it('answers a login through the login option', async () => {
    const { auth } = start(
      provideAuthTesting({ login: ({ password }) => (password === 'right' ? ada : null) }),
    );
    expect(await auth.login({ userId: 'ada', password: 'wrong' })).toBeFalse();
    expect(auth.error()?.code).toBe('invalid-credentials');
    expect(await auth.login({ userId: 'ada', password: 'right' })).toBeTrue();
    expect(auth.user()).toEqual(ada);
  });

  it('keeps a login pending until its answer comes', async () => {
    const answer = new Subject<User>();
    const { auth } = start(provideAuthTesting({ login: () => answer }));
    const login = { userId: 'ada', password: 'any' };
    if (hasStore()) TestBed.inject(Store).dispatch(AuthActions.login(login));
    else void auth.login(login);
    await turn();
    expect(auth.pending()).toBe('login');
    answer.next(ada);
    await turn();
    expect(auth.user()).toEqual(ada);
  });

  it('refuses every login by default', async () => {
    const { auth } = start(provideAuthTesting());
    expect(await auth.login({ userId: 'ada', password: 'any' })).toBeFalse();
  });

  it('works with HttpTestingController, through a renewal', async () => {
    start(provideAuthTesting({ user: ada }), provideHttpClientTesting());
    const http = TestBed.inject(HttpTestingController);
    const reply = firstValueFrom(TestBed.inject(HttpClient).get('/api'));
    const first = http.expectOne('/api');
    expect(first.request.headers.get('Authorization')).toBe('Bearer test-token-1');
    first.flush(null, { status: 401, statusText: 'Unauthorized' });
    await turn();
    const second = http.expectOne('/api');
    expect(second.request.headers.get('Authorization')).toBe('Bearer test-token-2');
    second.flush('data');
    expect(await reply).toBe('data');
    http.verify();
  });

  for (const [options, name, value] of [
    [{ scheme: 'Token' }, 'Authorization', 'Token test-token-1'],
    [{ scheme: null }, 'Authorization', 'test-token-1'],
    [{ tokenHeader: 'X-Auth' }, 'X-Auth', 'test-token-1'],
    [{ tokenHeader: 'X-Auth', scheme: 'Key' }, 'X-Auth', 'Key test-token-1'],
  ] as const) {
    it(`sends ${name}: ${value} with ${JSON.stringify(options)}`, () => {
      start(provideAuthTesting({ user: ada, ...options }), provideHttpClientTesting());
      TestBed.inject(HttpClient).get('/api').subscribe();
      const { headers } = TestBed.inject(HttpTestingController).expectOne('/api').request;
      expect([headers.keys(), headers.get(name)]).toEqual([[name], value]);
    });
  }

  it('names a malformed scheme or header', () => {
    expect(() => provideAuthTesting({ scheme: 'Token ' })).toThrowError(/scheme takes one word/);
    expect(() => provideAuthTesting({ tokenHeader: '' })).toThrowError(/tokenHeader takes a name/);
  });

  it('works with RouterTestingHarness', async () => {
    const { controller } = start(
      provideAuthTesting({ user: ada, loginUrl: '/in' }),
      provideRouter([
        { path: '', component: Page, canActivate: [authGuard] },
        { path: 'in', component: Page },
        { path: 'admin', component: Page, canMatch: [userGuard<User>((user) => user.admin)] },
      ]),
    );
    await RouterTestingHarness.create('/admin');
    const url = () =>
      TestBed.inject(ApplicationRef)
        .whenStable()
        .then(() => TestBed.inject(Router).url);
    expect(await url()).toBe('/admin');
    await controller.updateUser({ ...ada, admin: false });
    expect(await url()).toBe('/');
    controller.expireSession();
    expect(await url()).toBe('/in?returnUrl=%2F');
  });
});

describe('provideAuthTesting and the store', () => {
  const count = (state = 0, { type }: { type: string }) => (type === 'add' ? state + 1 : state);
  const config = { initialState: { count: 5 }, metaReducers: [clearOnLogout('count')] };
  const layouts = {
    before: () => start(provideStore({ count }, config), provideAuthTesting({ user: ada })),
    after: () => start(provideAuthTesting({ user: ada }), provideStore({ count }, config)),
    'in a module': () => {
      TestBed.configureTestingModule({ imports: [StoreModule.forRoot({ count }, config)] });
      return start(provideAuthTesting({ user: ada }));
    },
  };

  for (const [place, layout] of Object.entries(layouts)) {
    it(`keeps the spec's own, listed ${place}`, () => {
      const { state, auth, controller } = layout();
      TestBed.inject(Store).dispatch({ type: 'add' });
      expect([state()['count'], auth.user()]).toEqual([6, ada]);
      expect(Object.isFrozen(state())).toBeTrue();
      controller.signOut();
      expect(state()['count']).toBe(0);
    });
  }

  it('takes feature state and effects where the spec has no root store', () => {
    const add = createEffect(
      () => {
        return of({ type: 'add' });
      },
      { functional: true },
    );
    const { state } = start(
      provideAuthTesting(),
      provideState('count', count),
      provideEffects({ add }),
    );
    expect(state()['count']).toBe(1);
  });
});

describeBoth('AuthTestingController', () => {
  it('changes the user and ends sessions synchronously', () => {
    const { auth, controller } = start(provideAuthTesting());
    controller.signIn(ada);
    const first = auth.sessionId();
    expect(auth.user()).toEqual(ada);
    controller.signIn(bob);
    expect(auth.user()).toEqual(bob);
    expect(auth.sessionId()).not.toBe(first);
    controller.expireSession();
    expect([auth.status(), auth.error()?.code]).toEqual(['anonymous', 'session-expired']);
    controller.signIn(ada);
    controller.signOut();
    expect([auth.status(), auth.error(), auth.pending()]).toEqual(['anonymous', null, null]);
  });

  it("outranks the app's own logins and logouts", async () => {
    const { auth, controller } = start(provideAuthTesting({ login: () => ada }));
    await auth.login({ userId: 'ada', password: 'any' });
    controller.signIn(bob);
    expect(auth.user()).toEqual(bob);
    await auth.logout();
    controller.signIn(ada);
    await turn();
    expect(auth.user()).toEqual(ada);
  });

  it('updates the user within the session only', async () => {
    const { auth, controller } = start(provideAuthTesting({ user: ada }));
    const session = auth.sessionId();
    await controller.updateUser({ ...ada, admin: false });
    expect([auth.user()?.admin, auth.sessionId()]).toEqual([false, session]);
    controller.signIn(bob);
    await auth.reloadUser();
    expect(auth.user()).toEqual(bob);
  });

  it('has onSessionEnd told of each end', () => {
    const reasons: string[] = [];
    const { controller } = start(
      provideAuthTesting({ user: ada, onSessionEnd: ({ reason }) => reasons.push(reason) }),
    );
    controller.signIn(bob);
    controller.expireSession();
    controller.signIn(ada);
    controller.signOut();
    expect(reasons).toEqual(['replaced', 'expired', 'user']);
  });

  it("gives way to the app's updateSession() and its own tokens", async () => {
    const { auth, controller } = start(provideAuthTesting({ user: ada }));
    await controller.updateUser({ ...ada, admin: false });
    await auth.updateSession({ user: { ...ada, name: 'Ada L.' } });
    await auth.reloadUser();
    expect(auth.user()?.name).toBe('Ada L.');
    await auth.login(createTokenCredentials({ accessToken: 'mine' }, { user: bob }));
    expect([auth.user(), await auth.getAccessToken()]).toEqual([bob, 'mine']);
  });

  it('names a missing user or session', () => {
    const { controller } = start(provideAuthTesting());
    expect(() => controller.signIn(undefined)).toThrowError(/signIn\(\) needs a user/);
    expect(() => controller.expireSession()).toThrowError(/needs a session/);
    expect(() => controller.updateUser(ada)).toThrowError(/needs a session/);
  });
});
