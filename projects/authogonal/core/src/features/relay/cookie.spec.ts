import { type Settings, type Tab, World } from '../../manager/world.fixture';
import { CALL_LIMIT } from '../../platform/limits';
import type { VirtualTab } from '../../platform/virtual-browser.fixture';
import { startReauthentication } from '../../manager/start-reauthentication';
import type { AuthBackend } from '../../services/backend';
import type { LifecycleTokens } from '../../services/tokens';
import { VirtualRelay } from './virtual-relay.fixture';

describe('a relayed cookie renewal that outlives its page', () => {
  let world: World;
  let relay: VirtualRelay;
  let cookie: string;
  let tab: Tab;
  let release: () => Promise<void>;

  function receive({ accessToken, refreshToken, expiresIn }: LifecycleTokens): LifecycleTokens {
    cookie = refreshToken!;
    return { accessToken, expiresIn };
  }

  function relayed(from: VirtualTab): Settings {
    const backend: AuthBackend<{ id: string; name: string }> = {
      cookie: 'refresh',
      authenticators: {
        password: {
          authenticate: async ({ credentials: { userId, password } }) =>
            receive(world.server.login(userId, password, false)),
        },
      },
      loadUser: async ({ accessToken }) => ({ ...world.server.user(accessToken), id: 'ada' }),
      revoke: () => void (cookie = ''),
    };
    return { backends: [relay.wrap(from, backend)] };
  }

  async function expectRenewalOnTheNewLogin(sessionId: string | null) {
    world.takeCalls();
    const renewed = tab.manager.onAccessExpired();
    await world.clock.advance(5_000);
    expect(await renewed).toBeTrue();
    expect([world.takeCalls(), world.server.reused]).toEqual([['refresh'], []]);
    const { family } = world.server.issued.get((await tab.manager.getAccessToken())!)!;
    expect(family).toBe(world.server.families[1]!);
    expect(tab.manager.getState().sessionId).toBe(sessionId);
  }

  beforeEach(async () => {
    spyOn(console, 'warn');
    world = new World();
    world.server.lifetimes.access = 3_600;
    cookie = '';
    relay = new VirtualRelay(world.browser, (kind, _, from) =>
      world.send(kind, from, () => world.server.renew(cookie)).then(receive),
    );
    tab = await world.signedInTab(relayed);
    startReauthentication(tab.manager);
    const closing = await world.openTab(relayed);
    relay.workers.length = 0;
    release = world.holdReply('refresh');
    void closing.manager.onAccessExpired();
    await world.clock.advance(1_000);
    expect([...relay.stored.values()].join()).toContain('sending');
    closing.close();
  });

  it("never takes the earlier login's reply", async () => {
    const { sessionId } = tab.manager.getState();
    const loggingIn = tab.login();
    await world.clock.advance(1_000);
    await release();
    await world.clock.advance(2_000);
    expect([await loggingIn, relay.keptReplies]).toEqual([true, []]);
    await expectRenewalOnTheNewLogin(sessionId);
  });

  it('is logged out by any tab that is still open when the reply comes', async () => {
    const leaving = await world.openTab(relayed);
    tab.freeze();
    void leaving.manager.logout();
    await world.clock.advance(1_000);
    leaving.close();
    tab.thaw();
    await world.clock.advance(10_000);
    await release();
    await world.clock.advance(10_000);
    expect(cookie).toBe('');
  });

  it("does not count the new cookie as spent because the earlier one's worker hangs", async () => {
    const { sessionId } = tab.manager.getState();
    relay.workers[0]!.freeze();
    const loggingIn = tab.login();
    await world.clock.advance(2 * CALL_LIMIT);
    expect(await loggingIn).toBeTrue();
    await expectRenewalOnTheNewLogin(sessionId);
  });
});
