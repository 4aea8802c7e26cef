import { FakeBrowser, HOUR } from '../fake-browser.fixture';
import { json } from '../fake-provider.fixture';
import { dpop } from './dpop';
import { loadKeyPair, updateKeyRecord } from './key-store';

describe('DPoP', () => {
  let browser: FakeBrowser;
  beforeEach(() => void (browser = new FakeBrowser()));
  afterEach(() => browser.close());

  beforeEach(() => void (browser.configs = () => [{ dpop: dpop() }]));

  const renew = () => browser.manager.onAccessExpired();
  const count = (path: string) => browser.provider.sentTo(path).length;
  const scheme = () =>
    browser.provider
      .sentTo('/projects')
      .at(-1)!
      .request.headers.get('authorization')!
      .split(' ')[0];
  const clearSiteData = () => updateKeyRecord(() => null);

  it('proves the login, the renewal and each request with one key, over reloads', async () => {
    await browser.logIn();
    await browser.load();
    expect(await renew()).toBeTrue();
    expect([await browser.callApi(), await browser.callApi({ method: 'POST' })]).toEqual([
      200, 200,
    ]);
    expect(scheme()).toBe('DPoP');
  });

  it('gives tabs that start together the same key, which cannot be exported', async () => {
    await clearSiteData();
    const keyIds = await Promise.all([dpop(), dpop(), dpop()].map((tab) => tab.ɵkeyId()));
    expect(new Set(keyIds).size).toBe(1);
    await expectAsync(
      crypto.subtle.exportKey('jwk', (await loadKeyPair()).privateKey),
    ).toBeRejected();
  });

  it("learns each server's nonce with one resend, and renews nothing for it", async () => {
    browser.provider.nonces = { '/token': 'one', '/userinfo': 'two', '/projects': 'three' };
    await browser.logIn();
    expect(await browser.callApi({ method: 'POST', body: 'title=Plan' })).toBe(200);
    expect(browser.provider.sentTo('/projects')[1]!.form.get('title')).toBe('Plan');
    expect(['/token', '/userinfo', '/projects'].map(count)).toEqual([2, 2, 2]);

    await renew();
    await browser.manager.reloadUser();
    await browser.callApi();
    expect(['/token', '/userinfo', '/projects'].map(count)).toEqual([3, 3, 3]);
  });

  it('takes the next nonce from a successful reply', async () => {
    await browser.logIn();
    browser.provider.overrides['/projects'] = () => json({}, 200, { 'dpop-nonce': 'next' });
    await browser.callApi();
    browser.provider.overrides = {};
    browser.provider.nonces = { '/projects': 'next' };
    expect([await browser.callApi(), count('/projects')]).toEqual([200, 2]);
  });

  it('gets a request through both a new nonce and an expired token', async () => {
    await browser.logIn();
    browser.provider.nonces = { '/token': 'one', '/projects': 'two' };
    browser.provider.expireAccessTokens();
    expect(await browser.callApi()).toBe(200);
  });

  it('gives up on a provider that accepts no nonce, and keeps the session', async () => {
    await browser.logIn();
    browser.provider.overrides['/token'] = () =>
      json({ error: 'use_dpop_nonce' }, 400, { 'dpop-nonce': 'again' });
    expect(await renew()).toBeFalse();
    expect([browser.state.status, count('/token')]).toEqual(['authenticated', 4]);
  });

  it('sends a refused refresh token only once', async () => {
    await browser.logIn();
    browser.provider.overrides['/token'] = () => json({ error: 'invalid_grant' }, 400);
    await renew();
    expect([browser.state.status, count('/token')]).toEqual(['anonymous', 2]);
  });

  for (const exposesDate of [true, false]) {
    it(
      'corrects a wrong clock by ' + (exposesDate ? 'the refusal' : "the app's own server"),
      async () => {
        Object.assign(browser.provider, {
          exposesDate,
          ahead: 5 * HOUR,
          nonces: { '/token': 'one' },
        });
        expect(await browser.logIn()).toBeTrue();
        browser.provider.ahead = -5 * HOUR;
        expect(await Promise.all([browser.callApi(), browser.callApi()])).toEqual([200, 200]);
        browser.provider.ahead = 0;
        expect(await renew()).toBeTrue();
        expect(count('/') > 0).toBe(!exposesDate);
      },
    );
  }

  it('keeps the session where the right time cannot be found', async () => {
    await browser.logIn();
    browser.provider.ahead = 5 * HOUR;
    browser.provider.overrides['/'] = () => Promise.reject(new TypeError());
    expect(await renew()).toBeFalse();
    expect(browser.state.status).toBe('authenticated');
  });

  it('sends a bearer token as one, and still proves its renewal', async () => {
    browser.provider.bindsAccessTokens = false;
    await browser.logIn();
    expect([await renew(), await browser.callApi(), scheme()]).toEqual([true, 200, 'Bearer']);
  });

  it('carries on a session from before DPoP was turned on', async () => {
    browser.configs = () => [{}];
    await browser.logIn();
    browser.configs = () => [{ dpop: dpop() }];
    await browser.load();
    expect([await renew(), await browser.callApi(), scheme()]).toEqual([true, 200, 'Bearer']);
  });

  it('ends a session whose key is gone, and lets the person log in again', async () => {
    await browser.logIn();
    await clearSiteData();
    await browser.load();
    expect([browser.state.error?.code, count('/token')]).toEqual(['session-expired', 1]);
    expect(await browser.logIn()).toBeTrue();
  });

  it('keeps a session whose key cannot be read just now', async () => {
    browser.records = new Map();
    await browser.logIn();
    const open = spyOn(indexedDB, 'open').and.throwError('blocked');
    await browser.load();
    expect(browser.state.error?.message).toContain('DPoP needs IndexedDB');
    open.and.callThrough();
    expect(await browser.manager.silentLogin()).toBeTrue();
  });
});
