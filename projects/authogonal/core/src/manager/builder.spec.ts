import { EMPTY, NEVER, of, startWith, throwError } from 'rxjs';
import { settle } from '../platform/virtual-clock.fixture';
import {
  createAuthorizedFetch,
  createLoginCredentials,
  memoryStorage,
  newAccessManagerBuilder,
} from '../public-api';
import type { AccessManager } from './access-manager';

describe('the builder', () => {
  const credentials = createLoginCredentials({ userId: 'ada', password: 'correct-horse' });
  const built: AccessManager<unknown>[] = [];
  let apps = 0;

  const least = (user: unknown = { name: 'ada' }) =>
    newAccessManagerBuilder()
      .setName(`builder-spec-${apps++}`)
      .setPasswordLoginService({ loginWithUserId: () => ({ accessToken: 'a', refreshToken: 'r' }) })
      .setUserService({ getUserDetails: () => user });
  const build = (builder: ReturnType<typeof least>) => (built.push(builder.build()), built.at(-1)!);
  afterEach(() => built.splice(0).forEach((manager) => manager.dispose()));

  it('makes a manager whose session the next page picks up, under its own name only', async () => {
    const builder = least();
    const first = build(builder);
    await first.manualLogin(credentials);
    first.dispose();
    expect(await build(least()).silentLogin()).toBeFalse();
    expect(await build(builder).silentLogin()).toBeTrue();
    await built.at(-1)!.logout();
  });

  it('passes every option on', async () => {
    const store = memoryStorage();
    const logout = jasmine.createSpy();
    const send = spyOn(globalThis, 'fetch').and.callFake(
      async () => new Response(null, { status: 419 }),
    );
    const manager = build(
      least()
        .setName('builder-spec-options')
        .setStorage(store)
        .setInstantStart(true)
        .setApiUrls(['https://api.test'])
        .setRenewOn([419])
        .setAuthenticator('password', {
          authenticate: () => ({ accessToken: 'own', refreshToken: 'r' }),
        })
        .setBackend({ authorize: (_, { accessToken }) => ({ token: accessToken }) })
        .setTokenLoginService({ loginWithRefreshToken: () => Promise.reject('gone') })
        .setErrorClassifier((error) => (error === 'gone' ? 'rejection' : undefined))
        .setLogoutService({ logout }),
    );
    await manager.manualLogin(credentials);
    expect(store.read('builder-spec-options')).toContain('"user":{"name":"ada"}');
    expect(
      (await manager.requestEnricher.enrich(new Request('https://other.test'))).headers.has(
        'token',
      ),
    ).toBeFalse();
    await createAuthorizedFetch(manager)('https://api.test/a');
    expect((send.calls.argsFor(0)[0] as Request).headers.get('token')).toBe('own');
    expect(manager.getState().error?.code).toBe('session-expired');
    await manager.manualLogin(credentials);
    await manager.logout();
    expect(logout).toHaveBeenCalledTimes(1);
  });

  it("takes an Observable's first value and unsubscribes, or its error or emptiness", async () => {
    const source = NEVER.pipe(startWith('ada'));
    const unsubscribe = jasmine.createSpy();
    const endless = {
      subscribe: (observer: object) => (source.subscribe(observer), { unsubscribe }),
    };
    const outcomes = [];
    for (const user of [endless, of('bob', 'eve'), throwError(() => ({ status: 401 })), EMPTY]) {
      const manager = build(least(user).setStorage(memoryStorage()));
      await manager.manualLogin(credentials);
      outcomes.push(manager.getState().user ?? manager.getState().error?.code);
    }
    await settle();
    expect(outcomes).toEqual(['ada', 'bob', 'invalid-credentials', 'invalid-reply']);
    expect(unsubscribe).toHaveBeenCalledTimes(1);
  });

  const loadUser = () => 'ada';
  const mistakes: [() => unknown, RegExp][] = [
    [
      () => newAccessManagerBuilder().build(),
      /passwordLoginService is missing: give one, or a backend/,
    ],
    [
      () =>
        newAccessManagerBuilder()
          .setPasswordLoginService({ loginWithUserId: () => EMPTY })
          .build(),
      /userService is missing/,
    ],
    [
      () =>
        least()
          .setTokenLoginService({} as never)
          .build(),
      /tokenLoginService needs a loginWithRefreshToken\(\) method/,
    ],
    [
      () =>
        least()
          .setAuthenticator('password', {} as never)
          .build(),
      /authenticators.password needs/,
    ],
    [() => least().setLogoutService(undefined as never), /logoutService is undefined/],
    [
      () =>
        least()
          .setBackend(null as never)
          .build(),
      /backend must be an object/,
    ],
    [
      () => least().setBackend({ loadUser }).setBackend({ loadUser }).build(),
      /"default" is there twice/,
    ],
    [
      () =>
        least()
          .setStorage(localStorage as never)
          .build(),
      /storage needs read\(\) and write\(\)/,
    ],
    [() => least().setName('a;b').build(), /name takes letters/],
    [
      () =>
        least()
          .setErrorClassifier([401] as never)
          .build(),
      /classifyError takes a function/,
    ],
    [() => least().setRenewOn([200]).build(), /renewOn takes statuses/],
    [() => createAuthorizedFetch({} as never), /manager must come from/],
  ];
  for (const [mistake, message] of mistakes) {
    it(`fails early: ${message.source}`, () => expect(mistake).toThrowError(message));
  }
});
