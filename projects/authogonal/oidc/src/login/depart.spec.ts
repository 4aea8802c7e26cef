import { APP, FakeBrowser } from '../fake-browser.fixture';
import { ISSUER, json } from '../fake-provider.fixture';
import { createOidcCredentials } from './credentials';

describe('leaving for the provider', () => {
  let browser: FakeBrowser;
  beforeEach(() => void (browser = new FakeBrowser()));
  afterEach(() => browser.close());

  const paramsOf = (url: string) => Object.fromEntries(new URL(url).searchParams);

  it('makes no request until someone logs in', async () => {
    await browser.load();
    expect(browser.state).toEqual(jasmine.objectContaining({ status: 'anonymous', error: null }));
    expect(browser.provider.requests).toEqual([]);
  });

  it('asks for a code with PKCE, and with a new state and nonce each time', async () => {
    await browser.load('/login');
    const [first, second] = [paramsOf(await browser.depart()), paramsOf(await browser.depart())];
    const random = jasmine.stringMatching(/[\w-]{43}$/);
    expect<unknown>(first).toEqual({
      tenant: 'one',
      response_type: 'code',
      client_id: 'spa',
      redirect_uri: APP + '/',
      scope: 'openid profile email',
      state: random,
      nonce: random,
      code_challenge: random,
      code_challenge_method: 'S256',
    });
    for (const name of ['state', 'nonce', 'code_challenge'])
      expect(second[name]).not.toBe(first[name]);
    expect(browser.state.pending).toBe('login');
    expect(browser.provider.sentTo('/discovery').length).toBe(1);
  });

  it("adds the app's parameters as text, but lets none weaken the flow", async () => {
    browser.configs = () => [{ params: { audience: 'api', prompt: 'consent' } }];
    await browser.load();
    const params = {
      prompt: 'login',
      login_hint: 'a&b=c',
      response_type: 'token',
      code_challenge_method: 'plain',
    };
    expect(paramsOf(await browser.depart(createOidcCredentials({ params })))).toEqual(
      jasmine.objectContaining({
        ...params,
        audience: 'api',
        response_type: 'code',
        code_challenge_method: 'S256',
      }),
    );
  });

  for (const [redirectUri, sent] of [
    [undefined, APP + '/shop/'],
    ['callback', APP + '/shop/callback'],
    ['/callback', APP + '/callback'],
    [APP, APP],
  ]) {
    it('sends the redirect URI ' + redirectUri + ' as ' + sent, async () => {
      browser.baseHref = APP + '/shop/';
      browser.configs = () => [{ redirectUri }];
      await browser.load('/shop/deep/page');
      expect(paramsOf(await browser.depart())['redirect_uri']).toBe(sent);
    });
  }

  const obstacles: [string, () => unknown, string, RegExp][] = [
    ['an insecure page', () => (browser.page.isSecureContext = false), 'invalid-config', /https/],
    [
      'a redirect URI on another origin',
      () => (browser.configs = () => [{ redirectUri: ISSUER }]),
      'invalid-config',
      /redirectUri/,
    ],
    [
      'blocked storage',
      () => spyOn(browser.page.sessionStorage, 'setItem').and.throwError('full'),
      'unavailable',
      /storage/,
    ],
    [
      'a provider that is down',
      () => (browser.provider.overrides['/discovery'] = () => Promise.reject(new TypeError())),
      'unavailable',
      /provider/,
    ],
    [
      'a missing discovery document',
      () => (browser.provider.overrides['/discovery'] = () => json({}, 404)),
      'unavailable',
      /unavailable/,
    ],
    [
      "another issuer's document",
      () => (browser.provider.metadata = { issuer: APP }),
      'invalid-reply',
      /issuer/,
    ],
    [
      'a script as the endpoint',
      () => (browser.provider.metadata = { authorization_endpoint: 'javascript:void 0' }),
      'invalid-reply',
      /authorization_endpoint/,
    ],
    [
      'an endpoint on plain HTTP',
      () => (browser.provider.metadata = { end_session_endpoint: 'http://id.example.test' }),
      'invalid-reply',
      /end_session_endpoint/,
    ],
  ];
  for (const [obstacle, arrange, code, message] of obstacles) {
    it('stays and explains ' + obstacle, async () => {
      arrange();
      await browser.load();
      expect(await browser.depart()).toBe('');
      browser.expectLoginError(code, message);
    });
  }

  it('names the status of a failed discovery in the console', async () => {
    browser.provider.overrides['/discovery'] = () => json({}, 404);
    await browser.load();
    await browser.depart();
    expect(browser.warn).toHaveBeenCalledOnceWith(jasmine.stringMatching(/404 from discovery/));
  });

  it('does not leave for a login that was cancelled on the way', async () => {
    await browser.load();
    const assign = spyOn(browser.page.location, 'assign').and.callThrough();
    const discovering = browser.provider.called('/discovery');
    const first = browser.depart(createOidcCredentials({ params: { login_hint: 'first' } }));
    await discovering;
    browser.manager.cancelLogin();
    expect(await first).toBe('');
    // The second login takes every step after the first would have.
    const url = await browser.depart();
    expect(assign.calls.allArgs()).toEqual([[url]]);
    expect(paramsOf(url)['login_hint']).toBeUndefined();
  });

  it("does not take the page's own first showing for Back", async () => {
    await browser.load();
    await browser.depart();
    browser.show(false);
    await browser.callApi();
    expect(browser.state.pending).toBe('login');
  });

  it('reports Back to the kept page once, and lets Forward finish the login', async () => {
    await browser.load();
    const url = await browser.depart();
    const ended = new Promise((resolve) => browser.manager.subscribe(resolve));
    browser.show(true);
    await ended;
    expect(browser.state.pending).toBeNull();
    expect(browser.state.error?.code).toBe('login-cancelled');

    await browser.load();
    expect(browser.state.error).toBeNull();
    expect(await browser.load(browser.provider.approve(url))).toBeTrue();
  });

  it('reports nothing on Back to the kept page, once a later page has finished the login', async () => {
    await browser.logIn();
    await browser.depart();
    browser.stored.clear();
    const ended = new Promise((resolve) => browser.manager.subscribe(resolve));
    browser.show(true);
    await ended;
    expect(browser.state).toEqual(
      jasmine.objectContaining({ status: 'authenticated', pending: null, error: null }),
    );
  });

  it('reports Back to a page that loads anew', async () => {
    await browser.load('/login');
    await browser.depart();
    await browser.load('/login');
    expect(browser.state.error).toEqual({
      code: 'login-cancelled',
      message: 'The sign-in was cancelled.',
    });
  });
});
