import { FakeBrowser, HOUR } from '../fake-browser.fixture';
import { json } from '../fake-provider.fixture';
import { createOidcCredentials } from '../login/credentials';

describe('the user', () => {
  let browser: FakeBrowser;
  beforeEach(() => void (browser = new FakeBrowser()));
  afterEach(() => browser.close());

  const fromIdToken = { sub: 'ada', email: 'ada@example.test' };

  it("is the ID token's claims about the person, with user info", async () => {
    await browser.logIn();
    expect(browser.state.user).toEqual({ ...fromIdToken, name: 'Ada Lovelace' });
  });

  it('is what mapUser makes of them', async () => {
    browser.configs = () => [{ mapUser: async ({ sub }) => ({ id: sub }) }];
    await browser.logIn();
    expect(browser.state.user).toEqual({ id: 'ada' });
  });

  it('comes from the ID token where the provider has no user info', async () => {
    browser.provider.metadata = { userinfo_endpoint: undefined };
    await browser.logIn();
    expect(browser.state.user).toEqual(fromIdToken);
  });

  it('costs no request at start-up with userInfo: false', async () => {
    browser.configs = () => [{ userInfo: false }];
    await browser.logIn();
    browser.provider.requests.length = 0;
    await browser.load();
    expect(browser.state.user).toEqual(fromIdToken);
    expect(browser.provider.requests).toEqual([]);
  });

  it('is read from signed user info, whatever the clock says', async () => {
    browser.provider.ahead = -5 * HOUR;
    browser.provider.overrides['/userinfo'] = () =>
      new Response(browser.provider.jwt({ name: 'Signed' }), {
        headers: { 'content-type': 'application/jwt' },
      });
    await browser.logIn();
    expect(browser.state.user).toEqual({ ...fromIdToken, name: 'Signed' });
  });

  const outages = {
    '429': () => json({}, 429),
    '503': () => json({}, 503),
    'no connection': () => Promise.reject(new TypeError()),
  };
  for (const [outage, answer] of Object.entries(outages)) {
    for (const path of ['/userinfo', '/discovery']) {
      it(`is the stored claims at a reload where ${path} meets ${outage}`, async () => {
        await browser.logIn();
        browser.provider.overrides[path] = answer;
        expect(await browser.load()).toBeTrue();
        expect(browser.state.user).toEqual(fromIdToken);
      });
    }
  }

  it('is not thinned by an outage once it is on screen', async () => {
    await browser.logIn();
    browser.provider.overrides['/userinfo'] = outages[429];
    expect(await browser.manager.reloadUser()).toBeFalse();
    expect(browser.state.user).toEqual({ ...fromIdToken, name: 'Ada Lovelace' });
  });

  it('comes from the ID token where user info refuses a token meant for an API', async () => {
    browser.provider.overrides['/userinfo'] = () => json({ error: 'invalid_token' }, 401);
    await browser.logIn(createOidcCredentials({ params: { resource: 'urn:api' } }));
    expect(browser.state.user).toEqual(fromIdToken);
  });

  const fromClaims = {
    'userInfo: false': () => (browser.configs = () => [{ userInfo: false }]),
    'no user info endpoint': () => (browser.provider.metadata = { userinfo_endpoint: undefined }),
  };
  for (const [setup, arrange] of Object.entries(fromClaims)) {
    it(`follows each renewal with ${setup}`, async () => {
      arrange();
      await browser.logIn();
      browser.provider.idClaims = { email: 'countess@example.test' };
      const changed = new Promise((resolve) =>
        browser.manager.subscribe((event) => 'user' in event && resolve(event.user)),
      );
      await browser.manager.onAccessExpired();
      expect(await changed).toEqual({ sub: 'ada', email: 'countess@example.test' });
    });

    it(`is no proof that a refused session lives, with ${setup}`, async () => {
      arrange();
      browser.provider.tokenReply = { refresh_token: undefined };
      await browser.logIn();
      browser.provider.expireAccessTokens();
      await browser.callApi().catch(() => undefined);
      expect(browser.state.status).toBe('anonymous');
    });
  }

  it('is loaded after a renewal where the stored token is refused', async () => {
    await browser.logIn();
    browser.provider.expireAccessTokens();
    expect(await browser.load()).toBeTrue();
    expect(browser.provider.sentTo('/token').at(-1)!.form.get('grant_type')).toBe('refresh_token');
  });
});
