import { PASSWORD } from '../../manager/model-server.fixture';
import { API, type Endpoint, type Settings, type Tab, World } from '../../manager/world.fixture';
import { delay } from '../../platform/clock';
import { track } from '../../platform/real-apis.fixture';
import type { VirtualTab } from '../../platform/virtual-browser.fixture';
import { startReauthentication } from '../../manager/start-reauthentication';
import { createTokenCredentials, type UserCredentials } from '../../services/credentials';

describe('the screen and a session cookie that every reply sets again', () => {
  let world: World;
  let tab: Tab;
  let other: Tab;
  let jar: string | undefined;
  const shown = () => [tab, other].map(({ manager }) => manager.getState().user?.name);
  const holder = () => world.server.issued.get(jar ?? '')?.family.user;
  const save = (from: Tab) =>
    track(
      from.fetch(API, { method: 'POST' }).then(
        ({ headers }) => headers.get('user'),
        ({ code }) => code,
      ),
    );

  function settings(page: VirtualTab): Settings {
    const send = <T>(endpoint: Endpoint, handle: () => T) => world.send(endpoint, page, handle);
    const authenticate = async ({ credentials }: UserCredentials<'password'>) => {
      jar = (
        await send('login', () =>
          world.server.login(credentials.userId, credentials.password, false),
        )
      ).accessToken;
      return { accessToken: '' };
    };
    const loadUser = () =>
      send('user', () => world.server.user(jar ?? '')).then(({ name }) => ({ name, id: name }));
    // This server keeps no list of sessions, so its logout only clears the cookie.
    const revoke = () => send('logout', () => undefined).then(() => (jar = undefined));
    return {
      backends: [
        { cookie: 'session', authenticators: { password: { authenticate } }, loadUser, revoke },
      ],
    };
  }

  /** ada's save, whose reply sets her cookie after this long. */
  function slowSave(ms: number) {
    world.routes.api = async ({ handle, token }) => {
      world.mend('api');
      const response = handle();
      await delay(world.clock, ms);
      jar = token;
      return response;
    };
    return save(tab);
  }

  beforeEach(async () => {
    world = new World();
    world.cookie = () => jar;
    world.server.lifetimes.access = 86_400;
    jar = undefined;
    tab = await world.signedInTab(settings, false);
    other = await world.openTab(settings);
  });

  afterEach(() => world.clock.advance());

  for (const ms of [2_000, 20_000]) {
    it(`agree on nobody where a reply comes ${ms} ms after the logout`, async () => {
      const late = slowSave(ms);
      void other.manager.logout();
      await world.clock.advance(30_000);
      expect([late.value, holder(), shown()]).toEqual([
        'session-changed',
        undefined,
        [undefined, undefined],
      ]);
    });
  }

  it("agree on bob, whose login waits for ada's open write", async () => {
    slowSave(3_000);
    void other.login('bob');
    await world.clock.advance(10_000);
    expect([holder(), shown()]).toEqual(['bob', ['bob', 'bob']]);
  });

  it('agree on nobody where a read that left in an outage is answered after the logout', async () => {
    world.fail('user', { status: 503 });
    const adas = jar;
    const release = world.holdReply('api');
    // With no token in date, the read goes as a guest's.
    world.browser.stored = String(world.browser.stored).replace(
      '"token":""',
      '"token":"","expiresAt":1',
    );
    const next = await world.openTab(settings);
    void next.fetch(API);
    await world.clock.advance(1_000);
    void tab.manager.logout();
    await world.clock.advance(1_000);
    jar = adas;
    await release();
    await world.clock.advance(10_000);
    expect(holder()).toBeUndefined();
  });

  it('agree on nobody where a reply comes after the logout, and before the news of it', async () => {
    const adas = jar;
    const release = world.holdReply('api');
    save(tab);
    await world.clock.advance(100);
    const deliveries: (() => void)[] = [];
    const { receivers } = world.browser;
    const usual = new Map(receivers);
    for (const [receiver, send] of usual)
      receivers.set(receiver, (task) => deliveries.push(() => send(task)));
    void other.manager.logout();
    await world.clock.advance(100);
    jar = adas;
    await release();

    for (const [receiver, send] of usual) receivers.set(receiver, send);
    for (const deliver of deliveries) deliver();
    await world.clock.advance(10_000);
    expect([holder(), shown()]).toEqual([undefined, [undefined, undefined]]);
  });

  it("never bring ada back after a restart by a login's mark, where storage could not be read", async () => {
    world.browser.restart();
    world.browser.storage = 'blocked';
    const starting = await world.openTab(settings);
    world.holdReply('login');
    void starting.login('bob', false);
    await world.clock.advance(1_000);
    world.browser.storage = 'working';
    await world.openTab(settings);
    expect(JSON.parse(String(world.browser.stored))).toEqual(
      jasmine.objectContaining({ ended: 'closed' }),
    );
  });

  it('forget a login without remember that has outranked a logout of the same moment', async () => {
    await tab.manager.logout();
    world.fail('logout', { status: 503 });
    const release = world.holdReply('user');
    void other.login('bob', false);
    await world.clock.advance(1_000);
    // The logout has marked the cookie, but its record has reached no other tab.
    world.browser.flags.set('owed', { value: 'default', outlivesBrowser: true });
    world.browser.flags.set('cookie.default', { value: '-.1.0.x', outlivesBrowser: true });
    await release();
    world.browser.restart();
    world.browser.storage = 'blocked';
    expect((await world.openTab(settings)).manager.getState().status).toBe('anonymous');
  });

  it('let a login wait for the call of a logout that came just behind it', async () => {
    const release = world.holdReply('logout');
    void other.login('bob');
    void tab.manager.logout();
    await world.clock.advance(10_000);
    await release();
    await world.clock.advance(10_000);
    expect([holder(), shown()]).toEqual(['bob', ['bob', 'bob']]);
  });

  it("agree on bob, whose login outlasts another tab's idle timeout", async () => {
    const release = world.holdReply('user');
    void other.login('bob');
    await world.clock.advance(1_000);
    void tab.manager.logout(undefined, 'idle');
    await world.clock.advance(1_000);
    await release();
    await world.clock.advance(10_000);
    expect([holder(), shown()]).toEqual(['bob', ['bob', 'bob']]);
  });

  it("never save as bob on eve's screen, where his sign-up joins the login for hers", async () => {
    const signUp = (user: string) => {
      jar = world.server.login(user, PASSWORD, false).accessToken;
      void tab.manager.manualLogin(createTokenCredentials({ accessToken: '' }));
    };
    world.browser.storage = 'hanging';
    signUp('eve');
    while (shown()[1] !== 'eve') await world.clock.advance(50);
    signUp('bob');
    const eves = save(other);
    await world.clock.advance(30_000);
    expect(eves.value).toBe('session-changed');
  });

  it('hold a Web Lock, so that no browser freezes a tab whose login may still be answered', async () => {
    const release = world.holdReply('login');
    void other.login('bob');
    await world.clock.advance(60_000);
    expect(world.browser.isBusy(other)).toBeTrue();
    await release();
    await world.clock.advance(10_000);
    expect(world.browser.isBusy(other)).toBeFalse();
  });

  for (const [reply, error, most] of [
    ['500', { status: 500 }, 5],
    ['503', { status: 503 }, 15],
    ['503 with Retry-After', { status: 503, headers: new Headers({ 'Retry-After': '60' }) }, 1],
  ] as const) {
    it(`repeat a logout that gets ${reply} no more often for a guest's 40 requests`, async () => {
      other.close();
      world.fail('logout', error);
      world.takeCalls();
      void tab.manager.logout();
      for (let request = 0; request < 40; request++) {
        await world.clock.advance(250);
        void tab.fetch(API);
      }
      await world.clock.advance(45_000);
      const logouts = world.takeCalls().filter((endpoint) => endpoint === 'logout');
      expect(logouts.length).toBeLessThanOrEqual(most);
    });
  }

  describe('where another app shares the cookie', () => {
    const becomeBob = () => (jar = world.server.login('bob', PASSWORD, false).accessToken);

    it("never send ada's save as bob when she comes back", async () => {
      becomeBob();
      const release = world.holdReply('user');
      tab.wake();
      const adas = save(tab);
      await world.clock.advance(1_000);
      await release();
      await world.clock.advance(1_000);
      expect([adas.value, shown()]).toEqual(['session-changed', ['bob', 'bob']]);
    });

    it('hold only writes without keepalive, and ask at most once in five seconds', async () => {
      other.close();
      world.takeCalls();
      const release = world.holdReply('user');
      tab.wake();
      const adas = save(tab);
      void tab.fetch(API);
      void tab.fetch(API, { method: 'POST', keepalive: true });
      await world.clock.advance(1_000);
      expect(world.takeCalls().sort()).toEqual(['api', 'api', 'user']);

      await release();
      tab.wake();
      await world.clock.advance(1_000);
      expect([adas.value, world.takeCalls()]).toEqual(['ada', ['api']]);
    });

    it('fail each save until the server has answered, and keep ada', async () => {
      world.fail('user', { status: 503 });
      tab.wake();
      const first = save(tab);
      await world.clock.advance(100);
      const second = save(tab);
      await world.clock.advance(100);
      expect([first.value, second.value, shown()]).toEqual([
        'unavailable',
        'unavailable',
        ['ada', 'ada'],
      ]);

      world.mend('user');
      await world.clock.advance(2_000);
      const third = save(tab);
      await world.clock.advance(100);
      expect(third.value).toBe('ada');
    });
  });

  describe('in a new browser', () => {
    beforeEach(() => {
      world = new World();
      jar = undefined;
    });

    it('let a login through after a start-up call that hangs', async () => {
      world.holdReply('user');
      tab = await world.openTab(settings);
      const login = track(tab.login('bob'));
      await world.clock.advance(11_000);
      expect([login.value, holder()]).toEqual([true, 'bob']);
    });

    it('show the user of a start-up call that takes 20 seconds', async () => {
      jar = world.server.login('ada', PASSWORD, false).accessToken;
      world.routes.user = ({ handle }) => delay(world.clock, 20_000).then(handle);
      tab = await world.openTab(settings);
      await world.clock.advance(90_000);
      expect(tab.manager.getState().user?.name).toBe('ada');
    });

    it("give 20 guests' tabs that start at once one answer", async () => {
      world.routes.user = ({ handle }) => delay(world.clock, 1_000).then(handle);
      const managers = Array.from({ length: 20 }, () => world.newTab(settings).manager);
      for (const manager of managers) void manager.silentLogin();
      await world.clock.advance(3_000);
      expect(managers.map((one) => one.getState().status)).toEqual(Array(20).fill('anonymous'));
      expect(world.takeCalls().length).toBeLessThanOrEqual(2);
    });
  });

  it('let bob in after five seconds in all, with an unanswered write in each of three tabs', async () => {
    world.routes.api = () => new Promise(() => undefined);
    for (const each of [tab, other, await world.openTab(settings)]) save(each);
    await world.clock.advance();
    void tab.manager.logout();
    await world.clock.advance(100);
    const login = track(tab.login('bob'));
    await world.clock.advance(5_500);
    expect([login.value, holder(), shown()]).toEqual([true, 'bob', ['bob', 'bob']]);
  });

  it('agree on nobody, and bob never saves as ada, where that write outlasts the wait', async () => {
    slowSave(8_000);
    void other.login('bob');
    await world.clock.advance(8_000);
    const bobs = save(other);
    await world.clock.advance(10_000);
    expect([bobs.value === 'ada', holder(), shown()]).toEqual([
      false,
      undefined,
      [undefined, undefined],
    ]);
  });

  for (const pause of [0, 200, 400, 600, 800]) {
    it(`follow an impersonation that stops ${pause} ms after ada's last write has ended`, async () => {
      async function become(user: string, from: Tab) {
        world.routes.api = async () => {
          await delay(world.clock, 100);
          jar = world.server.login(user, PASSWORD, false).accessToken;
          return new Response();
        };
        await from.fetch(API, { method: 'POST' });
        await from.manager.reloadUser();
      }
      const answer = world.holdReply('api');
      save(tab);
      void become('bob', other);
      await world.clock.advance(1_000);
      await answer();
      await world.clock.advance(pause);
      expect(shown()).toEqual(['bob', 'bob']);

      void become('ada', tab);
      await world.clock.advance(10_000);
      expect([holder(), shown()]).toEqual(['ada', ['ada', 'ada']]);
    });
  }

  it("agree on nobody where the slow answer about a sign-up's user puts its cookie over bob's", async () => {
    void tab.manager.logout();
    await world.clock.advance(1_000);
    const eves = (jar = world.server.login('eve', PASSWORD, false).accessToken);
    world.fail('user', { status: 503 });
    void tab.manager.manualLogin(createTokenCredentials({ accessToken: '' }));
    await world.clock.advance(100);
    const answer = world.holdReply('user');
    void tab.manager.silentLogin();
    await world.clock.advance();

    jar = world.server.login('bob', PASSWORD, false).accessToken; // On a page outside the app.
    await world.clock.advance(30_000);
    expect(shown()).toEqual(['bob', 'bob']);
    jar = eves;
    await answer();
    await world.clock.advance(30_000);
    expect([holder(), shown()]).toEqual([undefined, [undefined, undefined]]);
  });

  it("hold ada's save while another tab logs in, and send it if that login fails", async () => {
    world.routes.login = () =>
      delay(world.clock, 2_000).then(() => Promise.reject({ status: 401 }));
    void other.login('bob');
    await world.clock.advance(100);
    const adas = save(tab);
    await world.clock.advance(1_000);
    expect(world.takeCalls()).not.toContain('api');
    await world.clock.advance(2_000);
    expect(adas.value).toBe('ada');
  });

  it('keep ada where a poll is refused while a change of password brings her next cookie', async () => {
    world.routes.api = async () => {
      world.mend('api');
      world.server.forget('access');
      const { accessToken } = world.server.issue(world.server.families[0]!);
      await delay(world.clock, 2_000);
      jar = accessToken;
      return new Response();
    };
    save(tab);
    await world.clock.advance(100);
    const poll = save(other);
    await world.clock.advance(10_000);
    expect([poll.value, shown()]).toEqual(['ada', ['ada', 'ada']]);
  });

  it("keep a new tab from asking with ada's cookie during bob's login", async () => {
    world.routes.login = ({ handle }) => delay(world.clock, 2_000).then(handle);
    void other.login('bob');
    await world.clock.advance(500);
    world.takeCalls();
    const next = world.newTab(settings);
    void next.manager.silentLogin();
    await world.clock.advance(1_000);
    expect(world.takeCalls()).toEqual([]);
    await world.clock.advance(2_000);
    expect(next.manager.getState().user?.name).toBe('bob');
  });

  it('forget a session that was not remembered, although full storage cannot erase it', async () => {
    world.browser.restart();
    world.browser.storage = 'full';
    const next = world.newTab(settings);
    void next.manager.silentLogin();
    await world.clock.advance(1_000);
    world.fail('login', { status: 401 });
    const credentials = { userId: 'bob', password: 'wrong', remember: false };
    void next.manager.manualLogin({ credentialType: 'password', credentials });
    await world.clock.advance(10_000);
    expect([next.manager.getState().status, holder()]).toEqual(['anonymous', undefined]);
    expect(JSON.stringify(next.events)).not.toContain('Succeeded');
  });

  it("fail ada's save where the server cannot say whose the cookie is", async () => {
    world.holdReply('login');
    void other.login('bob');
    await world.clock.advance(1_000);
    other.close();
    world.fail('user', { status: 503 });
    const adas = save(tab);
    await world.clock.advance(1_000);
    expect([adas.value, tab.manager.getState().status]).toEqual(['unavailable', 'authenticated']);
  });

  it('agree on bob in a tab that wakes after his tab closed in the middle of the login', async () => {
    void tab.manager.logout();
    await world.clock.advance(1_000);
    world.holdReply('user');
    void other.login('bob', false);
    await world.clock.advance(1_000);
    other.close();
    tab.wake();
    await world.clock.advance(1_000);
    expect([holder(), shown()[0]]).toEqual(['bob', 'bob']);
    expect(world.browser.stored).toContain('"remember":false');
  });

  for (const isRecordLost of [false, true]) {
    it(`agree on nobody after a restart without remember${isRecordLost ? ', and with no record' : ''}`, async () => {
      world.browser.restart();
      if (isRecordLost) world.browser.stored = undefined;
      tab = await world.openTab(settings);
      other = await world.openTab(settings);
      const guests = save(tab);
      await world.clock.advance(1_000);
      expect([guests.value, holder(), shown()]).toEqual([null, undefined, [undefined, undefined]]);
    });
  }

  it('log out a cookie that a sign-up has set, where its login is cancelled', async () => {
    void tab.manager.logout();
    await world.clock.advance(1_000);
    jar = world.server.login('bob', PASSWORD, false).accessToken;
    void tab.manager.manualLogin(createTokenCredentials({ accessToken: '' }));
    tab.manager.cancelLogin();
    await world.clock.advance(1_000);
    expect(holder()).toBeUndefined();
  });

  describe('with re-authentication', () => {
    it('send a save that met the dead cookie as a 403 once more after the login', async () => {
      const again = startReauthentication(tab.manager);
      world.server.forget('access');
      world.routes.api = () => (world.mend('api'), new Response(null, { status: 403 }));
      const adas = save(tab);
      await world.clock.advance(1_000);
      expect([again.request(), adas.value]).toEqual([{ reason: 'expired' }, undefined]);
      void tab.login();
      await world.clock.advance(1_000);
      expect(adas.value).toBe('ada');
    });

    it('give the caller a 403 that the session has outlived', async () => {
      startReauthentication(tab.manager);
      world.routes.api = () => new Response(null, { status: 403 });
      world.takeCalls();
      expect([(await tab.fetch(API, { method: 'POST' })).status, world.takeCalls()]).toEqual([
        403,
        ['api', 'user'],
      ]);
    });
  });
});
