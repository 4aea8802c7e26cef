import { PASSWORD } from '../../manager/model-server.fixture';
import { API, type Settings, type Tab, type User, World } from '../../manager/world.fixture';
import { createTokenCredentials } from '../../services/credentials';
import type { LifecycleTokens } from '../../services/tokens';

const MINUTE = 60_000;
const person = (name: string, more = {}) => ({ id: name, name, ...more }) as User;

describe('a session that the app has a hand in', () => {
  let world: World;
  let one: Tab;
  let two: Tab;
  const users = () => [one, two].map(({ manager }) => manager.getState().user);
  const newTokens = () => world.server.issue(world.server.families[0]!);

  async function open(settings?: Settings) {
    world = new World();
    world.routes.user = ({ handle }) => person((handle() as User).name);
    one = await world.signedInTab(settings);
    two = await world.openTab(settings);
    world.takeCalls();
  }
  beforeEach(() => open());

  it('outlasts a login that fails with tokens of its own login at the server', async () => {
    world.fail('user', { status: 401 });
    expect(await one.manager.manualLogin(createTokenCredentials(newTokens()))).toBeFalse();
    await world.clock.advance(MINUTE);
    expect((await one.fetch(API)).status).toBe(200);
  });

  describe('updateSession', () => {
    it('changes the user in every tab within the session, with no call and no token in it', async () => {
      const { sessionId } = one.manager.getState();
      const user = person('ada', { bio: 'new', token: 'SECRET-access-ada-0' });
      expect(await one.manager.updateSession({ user })).toBeTrue();
      await world.clock.advance();
      expect(users()).toEqual(Array(2).fill(person('ada', { bio: 'new' })));
      expect([two.manager.getState().sessionId, world.calls]).toEqual([sessionId, []]);
    });

    it('changes the tokens that it is given, and keeps the others', async () => {
      const { accessToken, refreshToken } = newTokens();
      await one.manager.updateSession({ tokens: { accessToken } });
      expect(world.browser.stored).toContain('SECRET-refresh-ada-1');
      await one.manager.updateSession({ tokens: { refreshToken } });
      expect(world.browser.stored).toContain(refreshToken!);
      expect(await two.manager.getAccessToken()).toBe(accessToken);
    });

    it('saves a session whose old tokens are being refused, as after a change of password', async () => {
      world.server.families[0]!.revoked = true;
      const tokens = world.server.login('ada', PASSWORD, true);
      const release = world.holdReply('refresh');
      const response = one.fetch(API);
      await world.clock.advance();
      const updating = one.manager.updateSession({ tokens });
      await world.clock.advance();
      await release();
      expect([await updating, (await response).status]).toEqual([true, 200]);
      expect(users()).toEqual([person('ada'), person('ada')]);
    });

    it("refuses a lone refresh token that may be the last session's, but not with its user", async () => {
      const { refreshToken } = newTokens();
      await one.login('bob');
      const update = { tokens: { refreshToken } };
      await expectAsync(one.manager.updateSession(update)).toBeRejectedWithError(/another user/);
      expect(await one.manager.updateSession({ ...update, user: person('bob') })).toBeTrue();
    });

    it("refuses the last session's update while the next one's user has yet to load", async () => {
      const { user } = world.routes;
      world.routes.user = (call) =>
        call.token!.includes('bob') ? Promise.reject({ status: 503 }) : user!(call);
      await one.manager.manualLogin(
        createTokenCredentials(world.server.login('bob', PASSWORD, false)),
      );
      const updating = one.manager.updateSession({ user: person('ada') });
      await expectAsync(updating).toBeRejectedWithError(/another user/);
    });

    it('refuses what is not a user', async () => {
      for (const user of [Promise.resolve(person('ada')), { user: person('ada') }, [], false]) {
        await expectAsync(one.manager.updateSession({ user: user as never })).toBeRejectedWithError(
          /user/,
        );
      }
      expect(users()).toEqual([person('ada'), person('ada')]);
    });

    it('is not undone by a slower reload of the user, or a renewal', async () => {
      const releases = [world.holdReply('user'), world.holdReply('refresh')];
      void two.manager.reloadUser();
      await world.clock.advance();
      void two.manager.onAccessExpired();
      await world.clock.advance(10);
      await one.manager.updateSession({ user: person('ada', { bio: 'new' }) });
      for (const release of releases) await release();
      expect(users()).toEqual(Array(2).fill(person('ada', { bio: 'new' })));
    });

    const bad: [unknown, string][] = [
      [{}, 'invalid-config'],
      [{ tokens: 'a' }, 'invalid-config'],
      [{ user: null }, 'invalid-reply'],
      [{ user: person('ada', { bio: 'new' }), tokens: { accessToken: '' } }, 'invalid-reply'],
      [{ user: person('bob') }, 'session-changed'],
    ];
    for (const [update, code] of bad) {
      it(`rejects ${JSON.stringify(update)} with ${code}, and changes nothing`, async () => {
        const before = [one.manager.getState(), world.browser.stored];
        await expectAsync(one.manager.updateSession(update as object)).toBeRejectedWith(
          jasmine.objectContaining({ code }),
        );
        expect([one.manager.getState(), world.browser.stored]).toEqual(before);
      });
    }

    it('that comes late neither revives a session nor touches the next', async () => {
      const tokens = newTokens();
      world.fail('logout', { status: 503 });
      await one.manager.logout();
      expect(await one.manager.updateSession({ tokens })).toBeFalse();
      await one.login('bob');
      await expectAsync(one.manager.updateSession({ tokens })).toBeRejected();
      world.fail('user', { status: 503 });
      await expectAsync(one.manager.updateSession({ tokens })).toBeRejected();
      expect((await one.fetch(API)).headers.get('user')).toBe('bob');
    });
  });

  describe('the user', () => {
    it('is reloaded for every tab, and stays the same object where nothing changed', async () => {
      const before = users();
      await one.manager.reloadUser();
      users().forEach((user, index) => expect(user).toBe(before[index]!));
      world.routes.user = () => person('ada', { role: 'admin' });
      await one.manager.reloadUser();
      await world.clock.advance();
      expect(users()).toEqual(Array(2).fill(person('ada', { role: 'admin' })));
    });

    it('follows each renewal where it is read from the token', async () => {
      const getUserDetails = (token: string) => person('ada', { serial: token.at(-1) });
      await open({ backends: [{ ɵuserAtHand: true }], userService: { getUserDetails } });
      await one.manager.onAccessExpired();
      await world.clock.advance();
      expect(users()).toEqual(Array(2).fill(person('ada', { serial: '3' })));
    });

    it('may bring new tokens', async () => {
      await open({
        backends: [{ ɵloadUserAndTokens: () => ({ user: person('ada'), tokens: newTokens() }) }],
      });
      const before = await two.manager.getAccessToken();
      await one.manager.reloadUser();
      await world.clock.advance();
      expect(await two.manager.getAccessToken()).not.toBe(before);
    });

    it('is checked regularly, once for all tabs, and only while one is visible', async () => {
      await open({ checkUserEvery: 60 });
      const checks = () => world.takeCalls().filter((call) => call === 'user').length;
      await world.clock.advance(10 * MINUTE + 1);
      expect(checks()).toBe(10);
      for (const { platform } of [one, two]) platform.isHidden = () => true;
      await world.clock.advance(10 * MINUTE);
      expect(checks()).toBe(0);
      two.platform.isHidden = () => false;
      two.wake();
      await world.clock.advance();
      expect(checks()).toBe(1);
    });
  });

  describe('begun with token credentials', () => {
    let tokens: LifecycleTokens;
    beforeEach(() => (tokens = world.server.login('bob', PASSWORD, false)));

    it("reaches other tabs, renews and is revoked as a password's", async () => {
      await one.manager.manualLogin(createTokenCredentials(tokens, { user: person('bob') }));
      await world.clock.advance(5 * MINUTE);
      expect(users()).toEqual([person('bob'), person('bob')]);
      await two.manager.logout();
      expect(world.takeCalls()).toEqual(['logout', 'refresh', 'logout']);
    });

    it('keeps its tokens through an outage while the user loads', async () => {
      world.fail('user', { status: 503 });
      expect(await one.manager.manualLogin(createTokenCredentials(tokens))).toBeTrue();
      expect(one.manager.getState().status).toBe('unavailable');
      world.mend('user');
      await world.clock.advance(MINUTE);
      expect(users()).toEqual([{ name: 'bob' }, { name: 'bob' }]);
    });

    it('does not hold up the start-up that resumes it, where its user loads at the second try', async () => {
      const { user } = world.routes;
      world.routes.user = () => ((world.routes.user = user), Promise.reject({ status: 503 }));
      const tab = world.newTab({ backends: [{ resume: () => createTokenCredentials(tokens) }] });
      void tab.manager.silentLogin();
      await world.clock.advance(2_000);
      expect(tab.manager.getState()).toEqual(
        jasmine.objectContaining({ user: person('bob'), error: null }),
      );
    });

    it('leaves the session as it was where they are malformed or refused', async () => {
      spyOn(console, 'warn');
      const codes = [];
      for (const credentials of [
        createTokenCredentials({ accessToken: '' }),
        createTokenCredentials(tokens, { user: null }),
        createTokenCredentials({ accessToken: 'unknown' }),
      ]) {
        expect(await one.manager.manualLogin(credentials)).toBeFalse();
        codes.push(one.manager.getState().error?.code);
      }
      expect(codes).toEqual(['invalid-reply', 'invalid-reply', 'invalid-credentials']);
      expect(users()).toEqual([person('ada'), person('ada')]);
    });
  });
});
