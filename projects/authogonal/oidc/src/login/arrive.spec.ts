import { APP, FakeBrowser, HOUR } from '../fake-browser.fixture';
import { ISSUER, json } from '../fake-provider.fixture';
import { createOidcCredentials } from './credentials';

describe('coming back from the provider', () => {
  let browser: FakeBrowser;
  beforeEach(() => void (browser = new FakeBrowser()));
  afterEach(() => browser.close());

  function expectFailure(code: string, message: RegExp) {
    expect(browser.state.status).toBe('anonymous');
    browser.expectLoginError(code, message);
    expect(browser.url.href).toBe(APP + '/');
  }

  it('restores the address and erases the verifier before anything is awaited', async () => {
    await browser.load('/login?returnUrl=%2Fprojects#top');
    const starting = browser.load(browser.provider.approve(await browser.depart()));
    expect(browser.url.href).toBe(APP + '/login?returnUrl=%2Fprojects#top');
    expect(browser.stored.size).toBe(0);
    expect(await starting).toBeTrue();
    expect(await browser.callApi()).toBe(200);
  });

  it('exchanges a callback once, and keeps the session when it comes again', async () => {
    await browser.load();
    const callback = browser.provider.approve(await browser.depart());
    await browser.load(callback);
    expect(await browser.load(callback)).toBeTrue();
    expect(browser.state.error).toBeNull();
    expect(browser.provider.sentTo('/token').length).toBe(1);
    expect(browser.url.href).toBe(APP + '/');
  });

  const lateAnswers = { 'a new code': {}, 'an error': { error: 'temporarily_unavailable' } };
  for (const [answer, changes] of Object.entries(lateAnswers)) {
    for (const gaveUpAnother of [false, true]) {
      const besides = gaveUpAnother ? ', beside a login that was given up' : '';
      it(`ignores ${answer} for a finished login${besides}`, async () => {
        await browser.load();
        const url = await browser.depart();
        await browser.load(browser.provider.approve(url));
        const { sessionId } = browser.state;
        if (gaveUpAnother) await browser.depart().then(() => browser.load());
        await browser.load(browser.provider.approve(url, changes));
        expect(browser.state).toEqual(
          jasmine.objectContaining({ status: 'authenticated', sessionId, error: null }),
        );
        expect([browser.url.href, browser.leftFor]).toEqual([APP + '/', undefined]);
      });
    }
  }

  describe('with temporarily_unavailable', () => {
    const expired = {
      code: undefined,
      error: 'temporarily_unavailable',
      error_description: 'authentication_expired',
    };
    function retryAfter(url: string) {
      const leaving = browser.leaving();
      void browser.load(browser.provider.approve(url, expired));
      return leaving;
    }

    it('tries the same login once more', async () => {
      browser.records = new Map();
      await browser.load('/login');
      const params = { login_hint: 'ada' };
      const first = await browser.depart(
        createOidcCredentials({ remember: true, returnUrl: '/cart', params }),
      );
      const second = await retryAfter(first);
      const [before, now] = [first, second].map((url) => new URL(url).searchParams);
      expect(now!.get('login_hint')).toBe('ada');
      expect(now!.get('state')).not.toBe(before!.get('state'));

      expect(await browser.load(browser.provider.approve(second))).toBeTrue();
      expect([browser.url.href, browser.storedSession().remember]).toEqual([APP + '/cart', true]);
    });

    it('reports it the second time', async () => {
      await browser.load();
      const second = await retryAfter(await browser.depart());
      await browser.load(browser.provider.approve(second, expired));
      expectFailure('provider-error', /authentication_expired/);
    });

    it('does not try again for a forged state', async () => {
      await browser.logIn(undefined, { ...expired, state: 'forged' });
      expectFailure('invalid-reply', /"state"/);
    });
  });

  for (const remember of [true, false]) {
    it('carries remember: ' + remember + ' over the trip', async () => {
      browser.records = new Map();
      await browser.logIn(createOidcCredentials({ remember }));
      expect(browser.storedSession()).toEqual(jasmine.objectContaining({ remember }));
    });
  }

  for (const [returnUrl, path] of [
    ['/cart?step=2', '/shop/cart?step=2'],
    [APP + '/shop/cart', '/shop/cart'],
    ...[
      'https://example.test/',
      '//example.test',
      '/\\example.test',
      '/../admin',
      'javascript:void 0',
      'https://',
    ].map((url) => [url, '/shop/login']),
  ]) {
    it('goes to ' + path + ' for the return URL ' + returnUrl, async () => {
      browser.baseHref = APP + '/shop/';
      await browser.load('/shop/login');
      await browser.logIn(createOidcCredentials({ returnUrl }));
      expect(browser.url.href).toBe(APP + path);
    });
  }

  it("leaves alone a URL with somebody else's code", async () => {
    await browser.load('/?code=coupon&state=NY');
    expect(browser.url.search).toBe('?code=coupon&state=NY');
    expect(browser.state.error).toBeNull();
  });

  it('explains a callback whose login is unknown here', async () => {
    await browser.load();
    const callback = browser.provider.approve(await browser.depart());
    for (const key of browser.stored.keys()) browser.stored.set(key, '{damaged');
    await browser.load(callback);
    expectFailure('login-cancelled', /another tab/);
  });

  const answers: [Record<string, string | undefined>, string, RegExp][] = [
    [{ state: 'forged' }, 'invalid-reply', /"state"/],
    [{ state: undefined }, 'invalid-reply', /"state"/],
    [{ iss: APP }, 'invalid-reply', /"iss"/],
    [{ iss: undefined }, 'invalid-reply', /"iss"/],
    [{ code: '' }, 'invalid-reply', /"code"/],
    [{ error: 'access_denied' }, 'login-cancelled', /cancelled or denied/],
    [
      { error: 'invalid_scope', error_description: 'No such scope' },
      'provider-error',
      /No such scope/,
    ],
    [
      { error: 'x', error_description: 'Call this number', state: 'forged' },
      'invalid-reply',
      /^(?!.*Call).*"state"/,
    ],
  ];
  for (const [changes, code, message] of answers) {
    it('exchanges nothing for the answer ' + Object.entries(changes).join(' '), async () => {
      await browser.logIn(undefined, changes);
      expectFailure(code, message);
      expect(browser.provider.sentTo('/token')).toEqual([]);
    });
  }

  for (const [claim, value] of Object.entries({
    nonce: 'replayed',
    iss: APP,
    aud: 'other',
    exp: 1,
  })) {
    it('refuses an ID token with a wrong ' + claim, async () => {
      browser.provider.idClaims = { [claim]: value };
      await browser.logIn();
      expectFailure('invalid-reply', new RegExp('"' + claim + '"'));
    });
  }

  it('refuses a reply with no ID token', async () => {
    browser.provider.tokenReply = { id_token: undefined };
    await browser.logIn();
    expectFailure('invalid-reply', /id_token/);
  });

  it('holds the provider to max_age', async () => {
    browser.provider.idClaims = { auth_time: Date.now() / 1000 - 600 };
    await browser.logIn(createOidcCredentials({ params: { max_age: '0' } }));
    expectFailure('invalid-reply', /too much time/);
  });

  it("reports a refused code as the provider's error, without its description", async () => {
    await browser.logIn(undefined, { code: 'secret-unknown' });
    expectFailure('provider-error', /^The sign-in provider refused the request\.$/);
    expect([browser.state.error?.status, browser.state.error?.serverCode]).toEqual([
      400,
      'invalid_grant',
    ]);
  });

  it("gives the callback's error code to branch on, and not to read", async () => {
    await browser.logIn(undefined, { error: 'login_required' });
    expect(browser.state.error).toEqual({
      code: 'provider-error',
      message: 'The sign-in provider reported an error.',
      serverCode: 'login_required',
    });
  });

  it('says how long to wait where the token endpoint answers 429', async () => {
    browser.provider.overrides['/token'] = () => json({}, 429, { 'retry-after': '60' });
    await browser.logIn();
    expectFailure('too-many-attempts', /too many/);
    expect(browser.state.error?.retryAfter).toBe(60);
  });

  for (const iss of [undefined, ISSUER]) {
    it(`refuses a callback on another provider's redirect URI, with iss ${iss}`, async () => {
      browser.provider.metadata = { authorization_response_iss_parameter_supported: false };
      browser.configs = () => [{ redirectUri: '/one' }, { name: 'two', redirectUri: '/two' }];
      await browser.load();
      const callback = browser.provider.approve(await browser.depart(), { iss });
      await browser.load(callback.replace('/one?', '/two?'));
      expectFailure('invalid-reply', /redirect_uri/);
      expect(browser.provider.sentTo('/token')).toEqual([]);
    });
  }

  it('accepts a callback to which the host has added a slash', async () => {
    browser.configs = () => [{ redirectUri: '/callback' }];
    await browser.load();
    const callback = browser.provider.approve(await browser.depart());
    expect(await browser.load(callback.replace('?', '/?'))).toBeTrue();
  });

  it("sends a login's resource and tokenParams with each token request, but weakens none", async () => {
    browser.configs = () => [{ tokenParams: { audience: 'api', client_id: 'x', grant_type: 'x' } }];
    await browser.logIn(createOidcCredentials({ params: { resource: 'urn:api' } }));
    await browser.load();
    await browser.manager.onAccessExpired();
    const sent = browser.provider
      .sentTo('/token')
      .map(({ form }) =>
        ['resource', 'audience', 'client_id', 'grant_type'].flatMap((name) => form.getAll(name)),
      );
    expect(sent).toEqual([
      ['urn:api', 'api', 'spa', 'authorization_code'],
      ['urn:api', 'api', 'spa', 'refresh_token'],
    ]);
  });

  it('reports a token endpoint that cannot be reached', async () => {
    browser.provider.overrides['/token'] = () => Promise.reject(new TypeError());
    await browser.logIn();
    expectFailure('unavailable', /unavailable/);
  });

  it('revokes the tokens of a login whose user does not load', async () => {
    browser.provider.overrides['/userinfo'] = () => json({ sub: 'mallory' });
    const revoked = browser.provider.called('/revoke');
    await browser.logIn();
    await revoked;
    expectFailure('invalid-reply', /"sub"/);
    expect(browser.leftFor).toBeUndefined();
  });

  for (const hours of [-5, 5]) {
    it('logs in and renews with a clock that is out by ' + hours + ' hours', async () => {
      browser.provider.ahead = hours * HOUR;
      browser.provider.idClaims = { nbf: (Date.now() + hours * HOUR) / 1000 };
      expect(await browser.logIn()).toBeTrue();
      expect(await browser.manager.onAccessExpired()).toBeTrue();
    });
  }

  it("refuses an old ID token where the provider's clock can be read", async () => {
    const iat = Date.now() / 1000 - 7200;
    browser.provider.idClaims = { iat, exp: iat + 300 };
    browser.provider.exposesDate = true;
    await browser.logIn();
    expectFailure('invalid-reply', /"exp"/);
  });
});
