import { PASSWORD } from './model-server.fixture';
import { createLoginCredentials } from '../services/credentials';
import { API, type Tab, World } from './world.fixture';

describe('an AccessManager', () => {
  const credentials = createLoginCredentials({ userId: 'ada', password: PASSWORD });
  let world: World;
  let tab: Tab;
  beforeEach(async () => {
    world = new World();
    tab = await world.signedInTab();
  });

  it('gives a call its own events, and the async callback all others', async () => {
    const [own, joined, unasked] = [[], [], []] as [string[], string[], string[]];
    const into = (list: string[]) => (event: { type: string }) => list.push(event.type.slice(11));
    tab.manager.setAsyncRefreshEventCallback(into(unasked));
    await Promise.all([
      tab.manager.onAccessExpired(into(own)),
      tab.manager.onAccessExpired(into(joined)),
    ]);
    expect([own, joined, unasked]).toEqual([['Refresh Requested', 'Refresh Succeeded'], own, []]);
    await world.clock.advance(290_000);
    await (await world.openTab()).manager.logout();
    expect(unasked).toEqual([
      'Refresh Requested',
      'Refresh Succeeded',
      'Logout Requested',
      'Logout Succeeded',
    ]);
  });

  it('is not held up by a listener or a service that throws', async () => {
    const report = spyOn(console, 'error');
    const fail = () => {
      throw new TypeError('broken');
    };
    tab = await world.reload(tab, { logoutService: { logout: fail } });
    const stop = tab.manager.subscribe(fail);
    await tab.manager.logout(fail);
    expect(report).toHaveBeenCalledTimes(4);
    stop();
    expect(await tab.manager.manualLogin(credentials)).toBeTrue();
    expect(report).toHaveBeenCalledTimes(4);
  });

  it('starts though a back end throws on resuming', async () => {
    spyOn(console, 'error');
    const resume = () => {
      throw new TypeError('broken');
    };
    tab = await world.reload(tab, { backends: [{ resume }] });
    expect(tab.manager.getState().status).toBe('authenticated');
  });

  it('keeps events in order when a listener calls back in', async () => {
    const later: string[] = [];
    tab.manager.subscribe(
      ({ type }) => type === '[Auth API] Login Succeeded' && tab.manager.logout(),
    );
    tab.manager.subscribe(({ type }) => later.push(type.slice(11)));
    await tab.manager.manualLogin(credentials);
    await world.clock.advance();
    expect(later).toEqual([
      'Login Requested',
      'Login Succeeded',
      'Logout Requested',
      'Logout Succeeded',
    ]);
    expect(tab.manager.getState().status).toBe('anonymous');
  });

  it('puts a plain copy of the user in the state, and no secret', async () => {
    class Person {
      name = 'ada';
      roles = ['admin'];
    }
    const person = new Person();
    world.routes.user = () => person;
    await tab.manager.reloadUser();
    const user = tab.manager.getState().user as Person;
    expect(Object.getPrototypeOf(user)).toBe(Object.prototype);
    expect(user.roles).not.toBe(person.roles);
    expect(JSON.stringify([tab.manager, tab.manager.getState(), tab.events])).not.toContain(
      'SECRET',
    );
  });

  describe('that is disposed of', () => {
    it('leaves no timer or listener, and keeps the stored session', async () => {
      tab.manager.dispose();
      expect([await tab.manager.silentLogin(), await tab.login()]).toEqual([true, false]);
      const { clock, browser } = world;
      expect([clock.pendingTimers, browser.receivers.size, browser.wakeListeners.size]).toEqual([
        0, 0, 0,
      ]);
      expect((await world.openTab()).manager.getState().status).toBe('authenticated');
    });

    it('hands out no token, since it no longer hears of a logout', async () => {
      tab.manager.dispose();
      await tab.fetch(API);
      expect([world.calls[0]?.token, await tab.manager.getAccessToken()]).toEqual([
        undefined,
        null,
      ]);
    });

    it('answers its waiters, and still stores a renewal that is under way', async () => {
      const release = world.holdReply('refresh');
      const renewing = tab.manager.onAccessExpired();
      await world.clock.advance();
      tab.manager.dispose();
      expect(await renewing).toBeFalse();
      await release();
      expect(world.browser.stored).toContain('SECRET-refresh-ada-4');
      expect(world.clock.pendingTimers).toBe(0);
    });
  });
});
