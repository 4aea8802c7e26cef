import { API, type Tab, World } from '../manager/world.fixture';

const HOUR = 3_600_000;
const statusOf = (tab: Tab) => tab.manager.getState().status;

describe('tabs', () => {
  let world: World;
  let one: Tab;
  let two: Tab;
  beforeEach(async () => {
    world = new World();
    two = await world.openTab();
    one = await world.signedInTab();
  });

  /** Makes the tabs meet only in the store. */
  const cutChannel = () => world.browser.receivers.clear();

  it('spend no token twice where a login is marked, and not yet stored', async () => {
    cutChannel();
    await one.manager.onAccessExpired();
    world.browser.storage = 'full';
    void one.login('bob');
    await world.clock.advance(1_000);
    void two.manager.onAccessExpired();
    await world.clock.advance(1_000);
    expect(world.server.reused).toEqual([]);
  });

  it('share a login, a change of user and a logout', async () => {
    expect(two.manager.getState()).toEqual(one.manager.getState());
    await two.login('bob');
    await world.clock.advance();
    expect(one.manager.getState()).toEqual(two.manager.getState());
    expect(one.manager.getState().user).toEqual({ name: 'bob' });
    await one.manager.logout(undefined, 'idle');
    await world.clock.advance();
    expect([statusOf(two), two.manager.getState().error?.code]).toEqual([
      'anonymous',
      'idle-timeout',
    ]);
  });

  it('share the end of a session', async () => {
    world.fail('refresh', { status: 401 });
    world.fail('rememberMe', { status: 401 });
    await one.manager.onAccessExpired();
    await world.clock.advance();
    expect(two.manager.getState().error?.code).toBe('session-expired');
  });

  it('spend a refresh token once, even with no channel', async () => {
    cutChannel();
    expect(await Promise.all([one, two].map(({ manager }) => manager.onAccessExpired()))).toEqual([
      true,
      true,
    ]);
    expect(world.takeCalls()).toEqual(['refresh']);
  });

  it('find a missed change of user on waking, and drop the last user first', async () => {
    cutChannel();
    await one.login('bob');
    const release = world.holdReply('user');
    two.wake();
    await world.clock.advance();
    expect(two.manager.getState().user).toBeNull();
    await release();
    expect(two.manager.getState()).toEqual(one.manager.getState());
  });

  it('let a thawed tab take up the newest tokens', async () => {
    two.freeze();
    await world.clock.advance(3 * HOUR);
    two.thaw();
    expect((await two.fetch(API)).status).toBe(200);
    expect(world.server.reused).toEqual([]);
  });

  it('go on when the holder of the lock closes', async () => {
    world.routes.refresh = () => (world.mend('refresh'), new Promise(() => undefined));
    void one.manager.onAccessExpired();
    await world.clock.advance();
    const renewing = two.manager.onAccessExpired();
    one.close();
    expect(await renewing).toBeTrue();
  });

  it("call no listener under a renewal's lock", async () => {
    const holders: unknown[] = [];
    one.manager.subscribe(() => holders.push(world.browser.lockHolder));
    await one.manager.onAccessExpired();
    expect(holders).toEqual([undefined, undefined]);
  });

  it('are all logged out by a new tab whose clock was set back', async () => {
    world.clock.jump(-9 * HOUR);
    const { manager } = world.newTab();
    void manager.silentLogin();
    await manager.logout();
    await world.clock.advance();
    expect([statusOf(one), statusOf(two), world.takeCalls()]).toEqual([
      'anonymous',
      'anonymous',
      ['logout'],
    ]);
  });

  it('ignore a message that is no record', async () => {
    const stranger = world.browser.openTab().platform.connect(() => undefined);
    for (const message of ['{', 'null', '{"v":2}', '{"v":1,"epoch":1e300,"rev":0}'])
      stranger.post(message);
    await world.clock.advance();
    expect(statusOf(one)).toBe('authenticated');
  });
});

describe('storage', () => {
  let world: World;
  let warn: jasmine.Spy;
  beforeEach(() => {
    world = new World();
    warn = spyOn(console, 'warn');
  });

  for (const [remember, afterRestart] of [
    [true, 'authenticated'],
    [false, 'anonymous'],
  ] as const) {
    it(`with remember ${remember} survives a reload, and is ${afterRestart} after a restart`, async () => {
      expect(statusOf(await world.reload(await world.signedInTab({}, remember)))).toBe(
        'authenticated',
      );
      world.browser.restart();
      const tab = await world.openTab();
      expect([statusOf(tab), tab.manager.getState().error]).toEqual([afterRestart, null]);
      expect(String(world.browser.stored).includes('SECRET')).toBe(remember);
    });
  }

  for (const fault of ['blocked', 'full', 'hanging'] as const) {
    describe(`that is ${fault}`, () => {
      it('falls back to memory and says so once', async () => {
        world.browser.storage = fault;
        const tab = await world.signedInTab();
        await world.clock.advance(HOUR);
        expect((await tab.fetch(API)).status).toBe(200);
        expect(warn).toHaveBeenCalledOnceWith(jasmine.stringContaining('memory'));
      });

      it('still shares the session, and spends each token once', async () => {
        world.browser.storage = fault;
        world.browser.latency = () => world.clock.random() * 50;
        const one = await world.signedInTab();
        const two = await world.openTab();
        expect(two.takeEvents()).toEqual(['Silent Login Requested', 'Silent Login Succeeded']);
        await world.clock.advance(HOUR);
        expect([statusOf(one), statusOf(two), world.server.reused]).toEqual([
          'authenticated',
          'authenticated',
          [],
        ]);
      });

      const missed = {
        logout: (tab: Tab) => tab.manager.logout(),
        renewal: (tab: Tab) => tab.manager.onAccessExpired(),
        login: (tab: Tab) => tab.login('bob'),
      };
      for (const [what, act] of Object.entries(missed)) {
        it(`does not bring back a record that missed a ${what}`, async () => {
          const tab = await world.signedInTab();
          world.browser.storage = fault;
          void act(tab);
          await world.clock.advance(10_000);
          world.browser.restart();
          world.browser.storage = 'working';
          world.takeCalls();
          expect([statusOf(await world.openTab()), world.takeCalls()]).toEqual(['anonymous', []]);
          expect(world.browser.stored).not.toContain('SECRET');
        });
      }

      it('keeps a record that missed only a renewal which rotated nothing', async () => {
        const tab = await world.signedInTab();
        world.browser.storage = fault;
        world.routes.refresh = () => ({ accessToken: 'new' });
        void tab.manager.onAccessExpired();
        await world.clock.advance(10_000);
        world.browser.restart();
        world.browser.storage = 'working';
        expect(statusOf(await world.openTab())).toBe('authenticated');
      });

      it('catches up once it works again', async () => {
        const tab = await world.signedInTab();
        world.browser.storage = fault;
        await world.clock.advance(HOUR);
        world.browser.storage = 'working';
        await world.clock.advance(HOUR);
        expect(statusOf(await world.reload(tab))).toBe('authenticated');
      });
    });
  }

  it('that failed the very first write is written once it works', async () => {
    world.browser.storage = 'full';
    const tab = await world.signedInTab();
    world.browser.storage = 'working';
    await world.clock.advance(HOUR);
    expect(statusOf(await world.reload(tab))).toBe('authenticated');
  });

  it('keeps a logout whose page closed before the write', async () => {
    const tab = await world.signedInTab();
    void tab.manager.logout();
    expect(statusOf(await world.reload(tab))).toBe('anonymous');
  });

  it('keeps such a logout made before the first read, with the clock set back', async () => {
    (await world.signedInTab()).close();
    world.clock.jump(-9 * HOUR);
    const tab = world.newTab();
    void tab.manager.logout();
    expect(statusOf(await world.reload(tab))).toBe('anonymous');
  });

  it("that hangs after a restart never puts ada's session over bob's, with the clock set back", async () => {
    await world.signedInTab({}, false);
    world.clock.jump(-30 * HOUR);
    world.browser.restart();
    world.browser.storage = 'hanging';
    const tab = await world.openTab();
    void tab.login('bob', false);
    await world.clock.advance(10_000);
    world.browser.storage = 'working';
    tab.wake();
    await world.clock.advance(10_000);
    expect(tab.manager.getState().user).toEqual({ name: 'bob' });
  });

  it('that hides an old logout lets no login be cancelled by it, with the clock set back', async () => {
    const first = await world.signedInTab();
    await first.manager.logout();
    world.browser.storage = 'blocked';
    const tab = await world.reload(first);
    world.clock.jump(-HOUR);
    const release = world.holdReply('login');
    void tab.login('bob');
    await world.clock.advance(1_000);
    world.browser.storage = 'working';
    await release();
    expect(statusOf(tab)).toBe('authenticated');
  });

  it('that has no record lets a logout cancel a login, with the clock set back between them', async () => {
    const [tab, other] = [await world.openTab(), await world.openTab()];
    const release = world.holdReply('login');
    const loggingIn = tab.login();
    await world.clock.advance(1_000);
    world.clock.jump(-HOUR);
    await other.manager.logout();
    await release();
    expect(await loggingIn).toBeFalse();
  });

  it('keeps no mark of a session that ended with the browser', async () => {
    await world.signedInTab({}, false);
    world.browser.restart();
    await world.openTab();
    expect([...world.browser.flags.values()].filter(({ value }) => value)).toEqual([]);
  });

  it('leaves no mark once a logout is written', async () => {
    await (await world.signedInTab()).manager.logout();
    expect([...world.browser.flags.values()].filter(({ value }) => value)).toEqual([]);
  });

  it('that answers late still brings the session', async () => {
    const first = await world.signedInTab();
    world.browser.latency = () => 20_000;
    const tab = await world.reload(first);
    world.browser.latency = () => 0;
    expect(statusOf(tab)).toBe('anonymous');
    await world.clock.advance(30_000);
    expect(statusOf(tab)).toBe('authenticated');
  });

  it('that is cleared leaves open tabs signed in, and stays cleared', async () => {
    const tab = await world.signedInTab();
    world.browser.stored = undefined;
    await world.clock.advance(HOUR);
    expect([(await tab.fetch(API)).status, world.browser.stored]).toEqual([200, undefined]);
  });

  it('that is damaged while signed in is mended', async () => {
    const tab = await world.signedInTab();
    world.browser.stored = '{"v":1,"epo';
    await tab.manager.onAccessExpired();
    expect(statusOf(await world.reload(tab))).toBe('authenticated');
  });
});
