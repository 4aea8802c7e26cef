import type { LifecycleTokens, Relay } from 'authogonal/core';
import { FakeBrowser } from '../fake-browser.fixture';
import { json } from '../fake-provider.fixture';

describe('renewing at the provider', () => {
  let browser: FakeBrowser;
  beforeEach(() => void (browser = new FakeBrowser()));
  afterEach(() => browser.close());

  const renew = () => browser.manager.onAccessExpired();

  beforeEach(() => browser.logIn());

  it('renews after a 401, with each rotated token in turn', async () => {
    for (let round = 0; round < 2; round++) {
      browser.provider.expireAccessTokens();
      expect(await browser.callApi()).toBe(200);
    }
    expect(browser.provider.sentTo('/token').length).toBe(3);
  });

  it("hands a relay the request that spends the token, and reads the reply's tokens for it", async () => {
    const relayed: (string | LifecycleTokens)[] = [];
    const relay: Relay = {
      ɵlink: (readTokens) => ({
        wrap: (backend) => backend,
        renew: (token, exchange) =>
          exchange(async (url, init) => {
            const response = await fetch(url, init);
            relayed.push(token, await readTokens(response.clone()));
            return response;
          }),
      }),
    };
    browser.configs = () => [{ relay }];
    await browser.load();
    expect(await renew()).toBeTrue();
    expect(relayed).toEqual([
      'secret-refresh-2',
      jasmine.objectContaining({
        accessToken: 'secret-access-3',
        refreshToken: 'secret-refresh-3',
      }),
    ]);
  });

  it('takes no reply over 1 MiB, and keeps the session', async () => {
    const reply = { access_token: 'new', token_type: 'Bearer', padding: 'x'.repeat(2 ** 20) };
    browser.provider.overrides['/token'] = () => json(reply, 200);
    expect(await renew()).toBeFalse();
    const { status, error } = browser.manager.getState();
    expect([status, error?.code]).toEqual(['authenticated', 'invalid-reply']);
  });

  for (const status of [400, 401, 200]) {
    it(`ends the session on invalid_grant with status ${status}`, async () => {
      browser.provider.overrides['/token'] = () => json({ error: 'invalid_grant' }, status);
      await renew();
      expect(browser.state.error?.code).toBe('session-expired');
    });
  }

  it('ends the session when the tokens are for someone else', async () => {
    browser.provider.idClaims = { sub: 'mallory' };
    await renew();
    expect(browser.state.status).toBe('anonymous');
  });

  it('ends a stored session that has lost its ID token', async () => {
    const records = (browser.records = new Map<string, string>());
    await browser.load();
    await browser.logIn();
    for (const [name, record] of records)
      records.set(name, record.replace('backendData', 'damaged'));
    await browser.load();
    expect(browser.state.status).toBe('anonymous');
  });

  const outages: Record<string, () => Response | Promise<Response>> = {
    'a 503': () => new Response('<h1>Down</h1>', { status: 503 }),
    'a network failure': () => Promise.reject(new TypeError()),
    'a page that is not JSON': () => new Response('<h1>Hotel Wi-Fi</h1>'),
    "a firewall's 403 page": () => new Response('<h1>Blocked</h1>', { status: 403 }),
    'a 404': () => json({}, 404),
    server_error: () => json({ error: 'server_error' }, 400),
    use_dpop_nonce: () => json({ error: 'use_dpop_nonce' }, 400),
    invalid_dpop_proof: () => json({ error: 'invalid_dpop_proof' }, 400),
    temporarily_unavailable: () => json({ error: 'temporarily_unavailable' }, 400),
  };
  for (const [outage, answer] of Object.entries(outages)) {
    it('keeps the session through ' + outage, async () => {
      browser.provider.overrides['/token'] = answer;
      expect(await renew()).toBeFalse();
      browser.provider.overrides = {};
      expect(await renew()).toBeTrue();
    });
  }

  it('keeps the session when discovery is refused, and discovers again', async () => {
    browser.provider.overrides['/discovery'] = () => json({}, 403);
    await browser.load();
    expect(browser.state.status).toBe('unavailable');
    browser.provider.overrides = {};
    expect(await browser.manager.silentLogin()).toBeTrue();
  });

  for (const idToken of [
    undefined,
    null,
    'garbage',
    { aud: 'other', email: 'other@example.test' },
  ]) {
    it(
      'takes the new tokens and keeps the old ID token when the new one is ' +
        JSON.stringify(idToken),
      async () => {
        const { user } = browser.state;
        browser.provider.tokenReply = {
          id_token: idToken instanceof Object ? browser.provider.jwt(idToken) : idToken,
        };
        expect([await renew(), await renew()]).toEqual([true, true]);
        await browser.load();
        expect(browser.state.user).toEqual(user);
      },
    );
  }

  for (const flaw of [{ access_token: null }, { token_type: 'mac' }, { expires_in: 'soon' }]) {
    it('stores the rotated refresh token from a reply with ' + JSON.stringify(flaw), async () => {
      browser.provider.tokenReply = flaw;
      expect(await renew()).toBeFalse();
      expect(browser.state.error?.code).toBe('invalid-reply');
      browser.provider.tokenReply = {};
      await browser.load();
      expect(await renew()).toBeTrue();
    });
  }
});
