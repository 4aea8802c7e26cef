import type { Context } from '../../login/context';
import { API, type Settings, type Tab, World } from '../../manager/world.fixture';
import { CALL_LIMIT } from '../../platform/limits';
import type { VirtualTab } from '../../platform/virtual-browser.fixture';
import { startReauthentication } from '../../manager/start-reauthentication';
import { assembleBackends } from '../../services/assemble-backends';
import { VirtualRelay } from './virtual-relay.fixture';

const ADA = { id: 'ada', name: 'ada' };

describe('renewing through a relay', () => {
  let world: World;
  let relay: VirtualRelay;
  let warn: jasmine.Spy;

  beforeEach(() => {
    world = new World();
    relay = new VirtualRelay(world.browser, (kind, token, from) =>
      world.send(kind, from, () => world.server.renew(token), { token }),
    );
    warn = spyOn(console, 'warn');
  });

  const relayed = (tab: VirtualTab): Settings => ({
    backends: [relay.wrap(tab, assembleBackends(world.services(tab))[0]!)],
  });
  const status = (tab: Tab) => tab.manager.getState().status;
  const calls = (endpoint: string) => world.calls.filter((call) => call.endpoint === endpoint);

  /** A tab whose renewal the server has handled, and the function that lets the reply go. */
  async function renewing(remember = true) {
    const tab = await world.signedInTab(relayed, remember);
    const release = world.holdReply('refresh');
    void tab.manager.onAccessExpired();
    await world.clock.advance();
    return { tab, release };
  }

  async function leaveReplyBehind(remember = true) {
    const { tab, release } = await renewing(remember);
    tab.close();
    await release();
    expect(relay.keptReplies.length).toBe(1);
    return JSON.parse(relay.keptReplies[0]!);
  }

  async function expectWorking(tab: Tab) {
    const response = tab.fetch(`${API}/projects`);
    await world.clock.advance(10_000);
    expect([(await response).status, status(tab)]).toEqual([200, 'authenticated']);
    expect([world.server.reused, relay.keptReplies]).toEqual([[], []]);
  }

  it('sends from a worker, and erases the reply once it is stored', async () => {
    const { tab, release } = await renewing();
    await release();
    await expectWorking(tab);
    expect(calls('refresh').map((call) => call.tab)).toEqual(relay.workers);
    expect([...relay.stored.values()]).toEqual(['{}']);
    expect(warn).not.toHaveBeenCalled();
  });

  it('waits for storage that hangs once, and not at each renewal', async () => {
    const tab = await world.signedInTab(relayed);
    world.browser.storage = 'hanging';
    void tab.manager.onAccessExpired();
    await world.clock.advance(30_000);
    void tab.manager.onAccessExpired();
    await world.clock.advance(2_000);
    expect(calls('refresh').length).toBe(2);
  });

  it('gives the next page the kept reply', async () => {
    await leaveReplyBehind();
    await expectWorking(await world.openTab(relayed));
    expect(calls('refresh').length).toBe(1);
  });

  it('has the next page wait for a reply that is on its way', async () => {
    const { tab, release } = await renewing();
    const next = await world.reload(tab, relayed);
    await release();
    await expectWorking(next);
    expect(calls('refresh').length).toBe(1);
  });

  for (const delay of [5, 15, 25, 35]) {
    it(`spends no token twice where a closed tab's news is ${delay} ms behind its lock`, async () => {
      const { browser, clock } = world;
      const next = await world.openTab(relayed);
      const { tab, release } = await renewing();
      void next.manager.onAccessExpired();
      browser.latency = () => 10;
      for (const [receive, send] of browser.receivers) {
        browser.receivers.set(receive, (task) => {
          tab.close();
          clock.setTimer(() => send(task), delay);
        });
      }
      await release();
      await expectWorking(next);
    });
  }

  it("counts a kept token's lifetime from its receipt", async () => {
    await leaveReplyBehind();
    world.sleep(200_000);
    await world.openTab(relayed);
    await world.clock.advance(90_000);
    expect([calls('refresh').length, world.server.reused]).toEqual([2, []]);
  });

  it('renews again where the kept access token has run out', async () => {
    await leaveReplyBehind(false);
    world.sleep(3_600_000);
    await expectWorking(await world.openTab(relayed));
    expect(calls('refresh').length).toBe(2);
  });

  async function expectNoReplay(settings: typeof relayed, waitPerRenewal = 0) {
    const [first, second] = [await world.signedInTab(settings), await world.openTab(settings)];
    world.routes.refresh = ({ handle, token }) => {
      const { accessToken } = handle() as { accessToken: string };
      world.server.issued.get(token!)!.spent = false;
      return { accessToken, expiresIn: 300 };
    };
    for (const tab of [first, second, first]) {
      const renewed = tab.manager.onAccessExpired();
      await world.clock.advance(waitPerRenewal);
      expect(await renewed).toBeTrue();
    }
    expect(calls('refresh').length).toBe(3);
    await expectWorking(first);
  }

  it('replays no reply where the refresh token does not rotate', () => expectNoReplay(relayed));

  for (const [what, answer] of Object.entries({
    'a 503': () => Promise.reject({ status: 503 }),
    'no connection': () => Promise.reject(new TypeError()),
    'a success with no token': () => ({ hotel: 'Wi-Fi' }),
  })) {
    it(`asks the server again after ${what}`, async () => {
      const tab = await world.signedInTab(relayed);
      world.routes.refresh = answer;
      expect(await tab.manager.onAccessExpired()).toBeFalse();
      world.mend('refresh');
      await expectWorking(tab);
      expect(calls('refresh').length).toBe(2);
    });
  }

  it('revokes and erases a reply that comes after the logout', async () => {
    const { tab, release } = await renewing();
    const other = await world.openTab(relayed);
    tab.close();
    void other.manager.logout();
    await world.clock.advance(1_000);
    await release();
    await world.clock.advance(5_000);
    const newest = [...world.server.issued.keys()].filter((token) => token.includes('-refresh-'));
    expect(calls('logout').map(({ token }) => token)).toEqual(newest);
    expect([...relay.stored.values()]).toEqual(['{}']);
  });

  it("makes a fresh page wait until a closed tab's late reply is revoked", async () => {
    let context!: Context<unknown>;
    const other = await world.openTab((virtual) => {
      const [backend] = assembleBackends(world.services(virtual));
      const ɵfeatures = [{ create: (given: Context<unknown>) => ((context = given), {}) }];
      return { backends: [relay.wrap(virtual, { ...backend!, ɵfeatures })] };
    });
    const { tab, release } = await renewing();
    tab.close();
    void other.manager.logout();
    let logoutsBeforeLoad: number | undefined;
    void context.work.finished().then(() => (logoutsBeforeLoad = calls('logout').length));
    await world.clock.advance(1_000);
    await release();
    await world.clock.advance(5_000);
    expect(logoutsBeforeLoad).toBe(2);
  });

  it('keeps no reply that comes after the logout and the last tab', async () => {
    const { tab, release } = await renewing();
    void tab.manager.logout();
    await world.clock.advance();
    tab.close();
    await release();
    expect([...relay.stored.values()].join()).not.toContain('SECRET');
    await world.openTab(relayed);
    await world.clock.advance(5_000);
    expect([...relay.stored.values()]).toEqual(['{}']);
  });

  it('revokes and erases a kept reply at logout', async () => {
    const other = await world.openTab(relayed);
    const { refreshToken } = await leaveReplyBehind();
    void other.manager.logout();
    await world.clock.advance();
    expect(calls('logout').map(({ token }) => token)).toContain(refreshToken);
    expect(relay.keptReplies).toEqual([]);
  });

  it('lets the page renew where full storage has kept the entry of a failed request', async () => {
    const tab = await world.signedInTab(relayed);
    world.routes.refresh = () => {
      world.browser.storage = 'full';
      world.mend('refresh');
      throw new TypeError();
    };
    void tab.manager.onAccessExpired();
    await world.clock.advance(60_000);
    expect([status(tab), calls('refresh').at(-1)!.tab]).toEqual(['authenticated', tab]);
  });

  it("renews for a logout where the worker's request never arrived", async () => {
    const tab = await world.signedInTab(relayed);
    world.routes.refresh = () =>
      new Promise((_, fail) => world.clock.setTimer(() => fail(new TypeError()), 500));
    world.routes.logout = ({ handle }) =>
      calls('logout').length > 1 ? handle() : Promise.reject({ status: 401 });
    void tab.manager.onAccessExpired();
    await world.clock.advance();
    world.mend('refresh');
    void tab.manager.logout();
    await world.clock.advance(10_000);
    expect(world.server.families[0]!.revoked).toBeTrue();
  });

  it('does not spend the token again for a logout whose access token is refused', async () => {
    const other = await world.openTab(relayed);
    const { refreshToken } = await leaveReplyBehind();
    world.routes.logout = ({ token, handle }) =>
      token === refreshToken ? handle() : Promise.reject({ status: 401 });
    void other.manager.logout();
    await world.clock.advance(5_000);
    expect(calls('refresh').length).toBe(1);
    expect(world.server.issued.get(refreshToken)!.family.revoked).toBeTrue();
  });

  it('does not spend the token again where another tab has revoked the reply', async () => {
    const [leaving, other] = [await world.openTab(relayed), await world.openTab(relayed)];
    const { refreshToken } = await leaveReplyBehind();
    world.routes.logout = ({ token, handle }) =>
      token === refreshToken ? handle() : Promise.reject({ status: 401 });
    void leaving.manager.logout();
    leaving.freeze();
    await world.clock.advance(1_000);
    expect([status(other), relay.keptReplies]).toEqual(['anonymous', []]);
    leaving.thaw();
    await world.clock.advance(5_000);
    expect(calls('refresh').length).toBe(1);
  });

  for (const when of ['before', 'after']) {
    it(`revokes a reply that comes ${when} a login which keeps the session's id`, async () => {
      const withIds = (virtual: VirtualTab): Settings => {
        const [backend] = assembleBackends(world.services(virtual));
        return { backends: [relay.wrap(virtual, { ...backend!, loadUser: () => ADA })] };
      };
      const tab = await world.signedInTab(withIds);
      const other = await world.openTab(withIds);
      startReauthentication(other.manager);
      const { sessionId } = other.manager.getState();
      const release = world.holdReply('refresh');
      void tab.manager.onAccessExpired();
      await world.clock.advance();
      tab.close();
      // The replaced session's own tokens are refused, so only the reply can end it.
      const [newest] = [...world.server.issued.keys()]
        .filter((token) => /-refresh-/.test(token))
        .slice(-1);
      world.routes.logout = ({ token, handle }) =>
        token === newest ? handle() : Promise.reject({ status: 401 });

      if (when === 'before') await release();
      void other.login();
      await world.clock.advance(2_000);
      if (when === 'after') await release();
      await world.clock.advance(5_000);

      expect([other.manager.getState().sessionId, calls('refresh').length]).toEqual([sessionId, 1]);
      expect(world.server.families.map(({ revoked }) => revoked)).toEqual([true, false]);
      await expectWorking(other);
    });
  }

  describe('for users with an id and a tenant', () => {
    const withTenants = (virtual: VirtualTab): Settings => {
      const [backend] = assembleBackends(world.services(virtual));
      const loadUser = ({ accessToken }: { accessToken: string }) => {
        const name = world.server.issued.get(accessToken)!.family.user;
        return { id: name, name, tenant };
      };
      return {
        backends: [relay.wrap(virtual, { ...backend!, loadUser })],
        tenant: (user: { tenant: string }) => user.tenant,
      };
    };
    let tenant: string;
    let tab: Tab;

    beforeEach(async () => {
      tenant = 'north';
      tab = await world.signedInTab(withTenants);
      const closing = await world.openTab(withTenants);
      const release = world.holdReply('refresh');
      void closing.manager.onAccessExpired();
      await world.clock.advance();
      closing.close();
      await release();
    });

    it('uses a kept reply after a change of tenant, and does not revoke it', async () => {
      tenant = 'south';
      await tab.manager.reloadUser();
      await world.clock.advance(1_000);
      void tab.manager.onAccessExpired();
      await world.clock.advance(1_000);
      await expectWorking(tab);
      expect(calls('logout')).toEqual([]);
    });

    it("repeats the logout of a kept reply beside another user's session", async () => {
      const { refreshToken } = JSON.parse(relay.keptReplies[0]!);
      world.fail('logout', { status: 503 });
      void tab.login('bob');
      await world.clock.advance(5_000);
      world.routes.logout = ({ token, handle }) =>
        token === refreshToken ? handle() : Promise.reject({ status: 401 });
      await world.clock.advance(60_000);
      expect(world.server.families.map(({ revoked }) => revoked)).toEqual([true, false]);
    });
  });

  it("does not give the next user the last one's reply", async () => {
    const other = await world.openTab(relayed);
    await leaveReplyBehind();
    await other.login('bob');
    await other.manager.onAccessExpired();
    expect(await other.manager.getAccessToken()).toContain('-bob-');
    await expectWorking(other);
  });

  it('drops the reply with a session that was not remembered', async () => {
    await leaveReplyBehind(false);
    world.browser.restart();
    const tab = await world.openTab(relayed);
    await world.clock.advance();
    expect([status(tab), relay.keptReplies]).toEqual(['anonymous', []]);
  });

  describe('for an app with its own storage', () => {
    const ownStorage = (tab: VirtualTab): Settings => {
      Object.assign(tab.platform, { coherent: false });
      return relayed(tab);
    };
    const ledgers = () => [...relay.stored.values()];

    async function leaveReplyInWorker() {
      const tab = await world.signedInTab(ownStorage);
      const release = world.holdReply('refresh');
      void tab.manager.onAccessExpired();
      await world.clock.advance();
      tab.close();
      await release();
      await world.clock.advance(10_000);
      for (const token of world.server.issued.keys()) expect(ledgers().join()).not.toContain(token);
    }

    it('stores no token, and still gives the next page the reply', async () => {
      await leaveReplyInWorker();
      await expectWorking(await world.openTab(ownStorage));
      expect([calls('refresh').length, ledgers()]).toEqual([1, ['{}']]);
    });

    it('revokes that reply at logout', async () => {
      const other = await world.openTab(ownStorage);
      await leaveReplyInWorker();
      void other.manager.logout();
      await world.clock.advance(5_000);
      const all = [...world.server.issued.keys()].filter((token) => token.includes('-refresh-'));
      expect([calls('logout').map(({ token }) => token), ledgers()]).toEqual([all, ['{}']]);
    });

    it('replays no reply where the refresh token does not rotate', () =>
      expectNoReplay(ownStorage, 300));
  });

  for (const mode of ['blocked', 'stalled'] as const) {
    it(`renews from the page, with one warning, where workers are ${mode}`, async () => {
      relay.mode = mode;
      const tab = await world.signedInTab(relayed);
      for (let round = 0; round < 2; round++) {
        const renewed = tab.manager.onAccessExpired();
        await world.clock.advance(6_000);
        expect(await renewed).toBeTrue();
      }
      for (const worker of relay.workers) worker.thaw();
      await expectWorking(tab);
      expect(calls('refresh').map((call) => call.tab === tab)).toEqual([true, true]);
      expect(warn).toHaveBeenCalledTimes(1);
    });
  }

  it('renews from the page where storage fails', async () => {
    const tab = await world.signedInTab(relayed);
    world.browser.storage = 'blocked';
    void tab.manager.onAccessExpired();
    await expectWorking(tab);
    expect([calls('refresh').length, relay.workers.length]).toEqual([1, 0]);
  });

  for (const [fault, cause] of [
    ['dies', 'close'],
    ['hangs', 'freeze'],
  ] as const) {
    it(`does not send the token again when its worker ${fault} in the act`, async () => {
      world.server.lifetimes.access = 3_600;
      const { tab } = await renewing();
      relay.workers[0]![cause]();
      await world.clock.advance(3 * CALL_LIMIT);
      expect([calls('refresh').length, calls('rememberMe').length]).toEqual([1, 1]);
      await expectWorking(tab);
      expect(warn).toHaveBeenCalledTimes(1);
    });
  }

  it('does not send the token again when a hung worker dies after it was given up', async () => {
    const { tab } = await renewing();
    relay.workers[0]!.freeze();
    while (!calls('rememberMe').length) await world.clock.advance(1_000);
    relay.workers[0]!.close();
    await expectWorking(tab);
    expect(calls('refresh').length).toBe(1);
  });

  it('does not take a worker for hung because the clock has jumped', async () => {
    const { tab, release } = await renewing();
    world.clock.jump(3_600_000);
    const next = await world.reload(tab, relayed);
    await world.clock.advance(60_000);
    await release();
    await expectWorking(next);
    expect(calls('rememberMe')).toEqual([]);
  });

  it('tries the token again after a browser restart has taken page and worker', async () => {
    const tab = await world.signedInTab(relayed);
    world.routes.refresh = () => new Promise(() => undefined);
    void tab.manager.onAccessExpired();
    await world.clock.advance();
    world.browser.restart();
    world.mend('refresh');
    await expectWorking(await world.openTab(relayed));
    expect(calls('refresh').length).toBe(2);
  });
});
