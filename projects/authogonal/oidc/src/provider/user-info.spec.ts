import { FakeBrowser, HOUR } from '../fake-browser.fixture';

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

  it('is loaded after a renewal where the stored token is refused', async () => {
    await browser.logIn();
    browser.provider.expireAccessTokens();
    expect(await browser.load()).toBeTrue();
    expect(browser.provider.sentTo('/token').at(-1)!.form.get('grant_type')).toBe('refresh_token');
  });
});
