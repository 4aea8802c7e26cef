import { APP, FakeBrowser } from '../fake-browser.fixture';
import { ISSUER } from '../fake-provider.fixture';

describe('logging out of the provider', () => {
  let browser: FakeBrowser;
  beforeEach(() => void (browser = new FakeBrowser()));
  afterEach(() => browser.close());

  const revoked = () =>
    browser.provider.sentTo('/revoke').map(({ form }) => Object.fromEntries(form));

  it('revokes both tokens in requests that outlive the page, then ends the session there', async () => {
    await browser.logIn();
    await browser.manager.logout();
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
