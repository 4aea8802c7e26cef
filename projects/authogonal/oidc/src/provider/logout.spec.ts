import { APP, FakeBrowser } from '../fake-browser.fixture';
import { ISSUER, json } from '../fake-provider.fixture';
import { createOidcCredentials } from '../login/credentials';
import { oidcBackend } from '../oidc-backend';

describe('logging out of the provider', () => {
  let browser: FakeBrowser;
  beforeEach(() => void (browser = new FakeBrowser()));
  afterEach(() => browser.close());

  const revoked = () =>
    browser.provider.sentTo('/revoke').map(({ form }) => Object.fromEntries(form));

  const logoutState = () => new URL(browser.leftFor!).searchParams.get('state');
  async function bothRevoked() {
    while (revoked().length < 2) await browser.provider.called('/revoke');
  }

  it("opens the provider's logout first, and revokes both tokens as the page goes", async () => {
    await browser.logIn();
    await browser.manager.logout();
    expect(revoked()).toEqual([]);
    browser.hide();
    await bothRevoked();
    expect(revoked()).toEqual(
      jasmine.arrayWithExactContents([
        { client_id: 'spa', token: 'secret-refresh-2', token_type_hint: 'refresh_token' },
        { client_id: 'spa', token: 'secret-access-2', token_type_hint: 'access_token' },
      ]),
    );
    expect(browser.provider.sentTo('/revoke')[0]!.request.keepalive).toBeTrue();
    const { origin, pathname, searchParams } = new URL(browser.leftFor!);
    expect(origin + pathname).toBe(ISSUER + '/logout');
    expect<unknown>(Object.fromEntries(searchParams)).toEqual({
      client_id: 'spa',
      id_token_hint: jasmine.stringMatching(/^eyJ/),
      post_logout_redirect_uri: APP + '/',
      state: jasmine.stringMatching(/[\w-]{43}$/),
    });
  });

  it('revokes after five seconds where the person stays on the page', async () => {
    await browser.logIn();
    const setTimer = spyOn(globalThis, 'setTimeout').and.callThrough();
    await browser.manager.logout();
    const [timeIsUp] = setTimer.calls.allArgs().find(([, ms]) => ms === 5_000)!;
    (timeIsUp as () => void)();
    await bothRevoked();
    expect(revoked().length).toBe(2);
  });

  it("adds logoutParams, such as Cognito's logout_uri", async () => {
    browser.configs = () => [{ logoutParams: { logout_uri: APP + '/bye', client_id: 'other' } }];
    await browser.logIn();
    await browser.manager.logout();
    const { searchParams } = new URL(browser.leftFor!);
    expect(['logout_uri', 'client_id'].map((name) => searchParams.get(name))).toEqual([
      APP + '/bye',
      'spa',
    ]);
  });

  it('revokes with no discovery first', async () => {
    browser.configs = () => [{ userInfo: false }];
    await browser.logIn();
    await browser.load();
    browser.provider.overrides['/discovery'] = () => Promise.reject(new TypeError());
    await browser.manager.logout();
    expect([revoked().length, browser.leftFor]).toEqual([2, undefined]);
  });

  const answers: [string, () => Response | Promise<Response>, boolean][] = [
    ['a success', () => new Response(), true],
    ['unsupported_token_type', () => json({ error: 'unsupported_token_type' }, 400), true],
    ['invalid_client', () => json({ error: 'invalid_client' }, 401), false],
    ['a 503', () => json({}, 503), false],
    ['no connection', () => Promise.reject(new TypeError()), false],
  ];
  for (const [answer, reply, isTold] of answers) {
    it(`${isTold ? 'resolves' : 'rejects, to be repeated,'} on ${answer}`, async () => {
      browser.provider.overrides['/revoke'] = reply;
      const { revoke } = oidcBackend({ issuer: ISSUER, clientId: 'spa' });
      const info = { credentialType: 'oidc', reason: 'user', ɵrepeat: true } as const;
      const revoking = revoke!({ accessToken: 'a', refreshToken: 'r' }, info) as Promise<void>;
      expect(
        await revoking.then(
          () => true,
          () => false,
        ),
      ).toBe(isTold);
    });
  }

  describe('and logging in again', () => {
    const promptOf = async () => new URL(await browser.depart()).searchParams.get('prompt');

    it('asks for no password once the provider has sent the person back', async () => {
      await browser.logIn();
      await browser.manager.logout();
      await browser.load(`/?bye=1&state=${logoutState()}#top`);
      expect(browser.url.href).toBe(APP + '/?bye=1#top');
      expect(await promptOf()).toBeNull();
    });

    it('accepts the confirmation after a visit to the app in between', async () => {
      await browser.logIn();
      await browser.manager.logout();
      const state = logoutState();
      await browser.load('/');
      await browser.load(`/?state=${state}`);
      expect(await promptOf()).toBeNull();
    });

    it("sends the app's own state, and leaves it in the address", async () => {
      browser.configs = () => [{ logoutParams: { state: 'bye' } }];
      await browser.logIn();
      await browser.manager.logout();
      await browser.load(`/?state=${logoutState()}`);
      expect([browser.url.search, await promptOf()]).toEqual(['?state=bye', null]);
    });

    const leftOpen: Record<string, () => Promise<unknown>> = {
      idle: () => browser.manager.logout(undefined, 'idle'),
      offline: () => ((browser.page.navigator.onLine = false), browser.manager.logout()),
      'given up for a bookmark, or by Back': () => browser.manager.logout(),
      'answered with the state of an earlier one': async () => {
        await browser.manager.logout();
        await browser.load('/?state=oidc-logout.earlier');
      },
    };
    for (const [how, logOut] of Object.entries(leftOpen)) {
      it(`asks for the password, once, after a logout that was ${how}`, async () => {
        await browser.logIn();
        await logOut();
        await browser.load('/');
        expect(await browser.depart(createOidcCredentials({ params: { prompt: 'none' } }))).toBe(
          '',
        );
        expect(await promptOf()).toBe('login');
        await browser.logIn();
        expect(await promptOf()).toBeNull();
      });
    }

    it('asks for the password where the news of a logout outruns its cookie', async () => {
      await browser.logIn();
      await browser.manager.logout(undefined, 'idle');
      const { cookie } = document;
      let looks = 0;
      spyOnProperty(Document.prototype, 'cookie').and.callFake(() =>
        looks++ < 3 ? cookie.replaceAll('.logout.oidc=', '.unseen=') : cookie,
      );
      expect(await promptOf()).toBe('login');
    });

    it("leaves the provider's session alone where the app wants it kept", async () => {
      browser.configs = () => [{ postLogoutRedirectUri: false }];
      await browser.logIn();
      await browser.manager.logout();
      expect(await promptOf()).toBeNull();
    });
  });

  const noRevocation: Record<string, () => unknown> = {
    fails: () => (browser.provider.overrides['/revoke'] = () => Promise.reject(new TypeError())),
    'is not offered': () => (browser.provider.metadata = { revocation_endpoint: undefined }),
  };
  for (const [when, arrange] of Object.entries(noRevocation)) {
    it('still leaves when revocation ' + when, async () => {
      arrange();
      await browser.logIn();
      await browser.manager.logout();
      expect(browser.leftFor).toContain('/logout?');
    });
  }

  const staying: Record<string, () => unknown> = {
    'the app says so': () => (browser.configs = () => [{ postLogoutRedirectUri: false }]),
    'the provider has no logout': () =>
      (browser.provider.metadata = { end_session_endpoint: undefined }),
    'the browser is offline': () => (browser.page.navigator.onLine = false),
  };
  for (const [when, arrange] of Object.entries(staying)) {
    it('stays in the app when ' + when, async () => {
      arrange();
      await browser.logIn();
      await browser.manager.logout();
      expect([browser.state.status, browser.leftFor, revoked().length]).toEqual([
        'anonymous',
        undefined,
        2,
      ]);
    });
  }

  it('stays in the app after an idle timeout, so that the reason shows', async () => {
    await browser.logIn();
    await browser.manager.logout(undefined, 'idle');
    expect([browser.leftFor, revoked().length]).toEqual([undefined, 2]);
  });

  it("does not revoke a person's earlier login, whose grant the new one may share", async () => {
    await browser.logIn();
    await browser.logIn();
    await browser.callApi();
    expect(revoked()).toEqual([]);
  });

  it("revokes the login that another person's replaces", async () => {
    browser.configs = () => [{ userInfo: false }];
    await browser.logIn();
    browser.provider.idClaims = { sub: 'bob' };
    const revoking = browser.provider.called('/revoke');
    await browser.logIn();
    await revoking;
    expect(revoked()[0]!['token']).toMatch(/-2$/);
    expect(browser.leftFor).toBeUndefined();
  });
});
