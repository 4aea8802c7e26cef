import { TestBed } from '@angular/core/testing';
import { type ActionReducer, createSelector, META_REDUCERS } from '@ngrx/store';
import {
  AccessManager,
  AuthActions,
  AuthApiActions,
  createChallengeAnswer,
  createChallengeResponse,
  createLoginCredentials,
  performSilentLogin,
  selectAuthChallenge,
  selectAuthError,
  selectAuthPending,
  selectAuthState,
  selectAuthStatus,
  selectIsAuthenticated,
  selectSessionId,
  selectUser,
} from 'authogonal';
import { firstValueFrom, type Observable } from 'rxjs';
import {
  type App,
  signedIn,
  startApp,
  turn,
  until,
  type User,
} from '../../signals/src/app.fixture';
import { PASSWORD } from '../../signals/src/server.fixture';

const LOGIN = { userId: 'ada', password: PASSWORD };

/** Dispatches a command, and gives the events up to the end of its operation. */
async function events(app: App, command: { type: string }) {
  await until(() => !app.auth.pending());
  app.actions.length = 0;
  app.store.dispatch(command);
  await until(() => !app.auth.pending());
  return app.actions.slice(1).map(({ type }) => type.replace('[Auth API] ', ''));
}

describe('Commands', () => {
  it('each report requested, then the outcome', async () => {
    const app = startApp();
    const silent = ['Silent Login Requested', 'Silent Login Succeeded'];
    for (const [command, expected] of [
      [AuthActions.login({ ...LOGIN, password: 'wrong' }), ['Login Requested', 'Login Failed']],
      [AuthActions.login(createLoginCredentials(LOGIN)), ['Login Requested', 'Login Succeeded']],
      [AuthActions.refresh(), ['Refresh Requested', 'Refresh Succeeded']],
      [AuthActions.reloadUser(), silent],
      [performSilentLogin(), silent],
      [AuthActions.logout(), ['Logout Requested', 'Logout Succeeded']],
    ] as const) {
      expect(await events(app, command)).toEqual([...expected]);
    }
  });

  it('leave no secret in an action or the state, and freeze nothing of the app', async () => {
    const user = { name: 'ada', admin: true };
    const credentials = { ...LOGIN };
    const app = startApp({ userService: { getUserDetails: () => user } });
    app.store.dispatch(AuthActions.login(credentials));
    await until(app.auth.isAuthenticated);
    await TestBed.inject(AccessManager).onAccessExpired();
    const text = JSON.stringify([app.actions, app.store.selectSignal((root) => root)()]);
    expect(text).toContain('Refresh Succeeded');
    expect(text).not.toMatch(/correct-horse|access-\d|refresh-\d/);
    expect([user, credentials].some(Object.isFrozen)).toBeFalse();
  });

  it('end no good session by a refresh that has nothing to renew with', async () => {
    const app = await signedIn({ tokenLoginService: undefined });
    const sessionId = app.auth.sessionId();
    await events(app, AuthActions.refresh());
    expect([app.auth.status(), app.auth.sessionId()]).toEqual(['authenticated', sessionId]);
    expect(await app.get('/api/mail')).toBe('ada');
  });

  it("leave no token in an action or the state where the app's user holds one", async () => {
    const getUserDetails = (token: string) => ({ name: 'ada', admin: true, token });
    const app = await signedIn({ userService: { getUserDetails } });
    const text = JSON.stringify([app.actions, app.store.selectSignal((root) => root)()]);
    expect(text).toContain('"name":"ada"');
    expect(text).not.toMatch(/access-\d/);
  });

  it('outlive services and listeners that throw', async () => {
    spyOn(console, 'error');
    const loginWithUserId = jasmine.createSpy().and.throwError('broken');
    const user = { name: 'ada', admin: true };
    const app = startApp({
      passwordLoginService: { loginWithUserId },
      userService: { getUserDetails: () => user },
    });
    TestBed.inject(AccessManager).subscribe(jasmine.createSpy().and.throwError('broken'));
    for (let i = 0; i < 12; i++) await events(app, AuthActions.login(LOGIN));
    loginWithUserId.and.returnValue({ accessToken: 'token' });
    expect(await events(app, AuthActions.login(LOGIN))).toContain('Login Succeeded');
  });

  const ways = {
    actions: ({ store }: App) => ({
      answer: (code: string) => store.dispatch(AuthActions.login(createChallengeAnswer(code))),
      cancel: () => store.dispatch(AuthActions.cancelLogin()),
    }),
    injectAuth: ({ auth }: App) => ({ answer: auth.answerChallenge, cancel: auth.cancelLogin }),
  };
  for (const [way, commandsOf] of Object.entries(ways)) {
    it(`answer or cancel a challenge through ${way}`, async () => {
      const loginWithUserId = () =>
        createChallengeResponse({ type: 'totp' }, (code) => ({ accessToken: `for-${code}` }));
      const app = startApp({ passwordLoginService: { loginWithUserId } });
      const { answer, cancel } = commandsOf(app);
      app.server.access.set('for-271828', 'ada');
      await app.login();
      expect(app.store.selectSignal(selectAuthChallenge)()).toEqual({ type: 'totp' });
      cancel();
      expect(app.auth.challenge()).toBeNull();
      await app.login();
      void answer('271828');
      await until(app.auth.isAuthenticated);
      expect(JSON.stringify(app.actions)).not.toContain('271828');
    });
  }
});

describe('The slice', () => {
  it("mirrors the manager's state under `authentication`, field by field", async () => {
    const app = await signedIn();
    await app.auth.login({ userId: 'bob', password: 'wrong' });
    const state = TestBed.inject(AccessManager).getState();
    const root = app.store.selectSignal((all) => all)();
    expect(root).toEqual({ authentication: state });
    expect<unknown>({
      status: selectAuthStatus(root),
      user: selectUser(root),
      sessionId: selectSessionId(root),
      pending: selectAuthPending(root),
      error: selectAuthError(root),
    }).toEqual(state);
    expect([selectIsAuthenticated(root), state.error?.code]).toEqual([true, 'invalid-credentials']);
  });

  it('reads as unknown before it is there', () => {
    expect([selectAuthState({}).status, selectIsAuthenticated({})]).toEqual(['unknown', false]);
  });

  it("takes the user's type, and keeps the user's identity through a renewal", async () => {
    const { store, auth } = await signedIn();
    const user: Observable<User | null> = store.select(selectUser<User>);
    const selectName = createSelector(selectUser<User>, (found) => found?.name);
    // @ts-expect-error The type is not `any`.
    const other: Observable<number> = store.select(selectUser<User>);
    const before = auth.user();
    await TestBed.inject(AccessManager).onAccessExpired();
    expect(await firstValueFrom(user)).toBe(before);
    expect<unknown>(await firstValueFrom(other)).toBe(before);
    expect(store.selectSignal(selectName)()).toBe('ada');
  });

  it('survives an app that resets its whole store', async () => {
    const resetAll =
      (reducer: ActionReducer<unknown>): ActionReducer<unknown> =>
      (state, action) =>
        reducer(action.type === AuthApiActions.logoutSucceeded.type ? undefined : state, action);
    const app = await signedIn({}, [{ provide: META_REDUCERS, multi: true, useValue: resetAll }]);
    await app.auth.logout();
    await turn();
    expect(app.auth.status()).toBe('anonymous');
  });
});
