import { type Reauthentication, startReauthentication } from 'authogonal/core';
import { APP, FakeBrowser } from '../fake-browser.fixture';
import { createOidcCredentials } from './credentials';

/** Reads as a real window does: another origin's address cannot be read. */
class FakeWindow {
  #isClosed = false;
  #onLook = (): void => undefined;
  readonly location = {
    replace: (_url: string): void => undefined,
    get href(): string {
      throw new DOMException('Blocked', 'SecurityError');
    },
  };
  /** The provider's URL, once the window has been sent there. */
  readonly sent = new Promise<string>((resolve) => (this.location.replace = resolve));
  readonly close = (): void => void (this.#isClosed = true);

  get closed(): boolean {
    this.#onLook();
    return this.#isClosed;
  }

  /** Resolves once the page has asked this many more times whether the window is closed. */
  async looks(count: number): Promise<void> {
    await this.sent;
    for (let look = 0; look < count; look++)
      await new Promise<void>((seen) => (this.#onLook = seen));
  }
}

const channelOf = (url: string) => new BroadcastChannel(new URL(url).searchParams.get('state')!);
const nextMessage = (channel: BroadcastChannel) =>
  new Promise((resolve) => (channel.onmessage = ({ data }) => resolve(data)));

describe('signing in again in a second window', () => {
  let browser: FakeBrowser;
  let second: FakeWindow;
  let again: Reauthentication;

  beforeEach(async () => {
    browser = new FakeBrowser();
    second = new FakeWindow();
    Object.assign(browser.page, { open: () => second });
    Object.assign(browser.page.document, { hasFocus: () => true });
    await browser.logIn();
    again = startReauthentication(browser.manager);
  });
  afterEach(() => browser.close());

  const logIn = (params = {}) => browser.manager.manualLogin(createOidcCredentials({ params }));

  /** Plays the provider and the second window, and gives the authorization request's parameters. */
  async function approve(changes?: Record<string, string>) {
    const url = await second.sent;
    const channel = channelOf(url);
    channel.postMessage(browser.provider.approve(url, changes));
    await nextMessage(channel).finally(() => channel.close());
    return Object.fromEntries(new URL(url).searchParams);
  }

  it('asks for the password on ask(), and keeps the page and the session', async () => {
    const { sessionId } = browser.state;
    const asking = again.ask();
    const loggingIn = logIn({ prompt: 'consent' });
    expect((await approve())['prompt']).toBe('login consent');
    expect([await loggingIn, await asking, second.closed]).toEqual([true, true, true]);
    expect([browser.state.sessionId, browser.leftFor]).toEqual([sessionId, undefined]);
  });

  for (const [age, isRecent] of [
    [10, true],
    [600, false],
  ] as const) {
    it(`puts an API's demand over the app's parameters, with a login ${age} s old`, async () => {
      const demand = 'Bearer error="insufficient_user_authentication", acr_values=mfa, max_age=60';
      browser.provider.overrides['/projects'] = () =>
        new Response(null, { status: 401, headers: { 'www-authenticate': demand } });
      const calling = browser.callApi();
      while (!again.request()) await new Promise((resolve) => setTimeout(resolve));
      browser.provider.overrides = {};
      browser.provider.idClaims = { auth_time: Math.floor(Date.now() / 1000) - age };

      const loggingIn = logIn({ acr_values: 'weak' });
      const { acr_values, max_age, prompt } = await approve();
      expect<unknown>([acr_values, max_age, prompt]).toEqual(['mfa', '60', undefined]);
      expect(await loggingIn).toBe(isRecent);
      again.cancel();
      expect(await calling).toBe(isRecent ? 200 : 401);
    });
  }

  it("adds the scopes of an API's challenges to the app's", async () => {
    const scopes = ['email pay', 'sign'];
    browser.provider.overrides['/projects'] = () => {
      const demand = `Bearer error="insufficient_user_authentication", scope="${scopes.shift()}"`;
      return new Response(null, { status: 401, headers: { 'www-authenticate': demand } });
    };
    const calling = Promise.all([browser.callApi(), browser.callApi()]);
    while (scopes.length || !again.request()) await new Promise((resolve) => setTimeout(resolve));
    browser.provider.overrides = {};

    void logIn();
    expect((await approve())['scope']).toBe('openid profile email pay sign');
    expect(await calling).toEqual([200, 200]);
  });

  it('demands no password after an expiry', async () => {
    browser.provider.overrides['/token'] = () => new Response(null, { status: 401 });
    await browser.manager.onAccessExpired();
    browser.provider.overrides = {};
    expect(again.request()).toEqual({ reason: 'expired' });
    const loggingIn = logIn();
    expect((await approve())['prompt']).toBeUndefined();
    expect([await loggingIn, again.request()]).toEqual([true, null]);
  });

  const setbacks: Record<string, [act: () => unknown, words: RegExp]> = {
    'is blocked': [() => Object.assign(browser.page, { open: () => null }), /Allow pop-ups/],
    'is closed before it leaves': [() => second.close(), /cancelled/],
    'is closed at the provider': [() => second.looks(3).then(second.close), /cancelled/],
    'brings a refusal': [() => approve({ error: 'access_denied' }), /denied/],
  };
  for (const [what, [act, words]] of Object.entries(setbacks)) {
    it(`keeps the session, and keeps asking, where the window ${what}`, async () => {
      void again.ask();
      void act();
      expect(await logIn()).toBeFalse();
      browser.expectLoginError('login-cancelled', words);
      expect(browser.state.status).toBe('authenticated');
      expect(again.request()).toEqual({ reason: 'step-up' });
    });
  }

  it('goes on waiting for a window that an opener policy cuts off as it arrives', async () => {
    void again.ask();
    const loggingIn = logIn();
    await second.looks(1);
    second.close();
    await second.looks(1);
    await approve();
    expect(await loggingIn).toBeTrue();
  });

  it('closes the window when the app cancels', async () => {
    void again.ask();
    const loggingIn = logIn();
    await second.sent;
    again.cancel();
    expect([await loggingIn, second.closed]).toEqual([false, true]);
  });

  it('hands its callback over and closes, where the app starts in that window', async () => {
    void again.ask();
    void logIn();
    const callback = browser.provider.approve(await second.sent);
    again.cancel();

    const closing = new Promise((close) => Object.assign(browser.page, { close }));
    const opener = channelOf(callback);
    void browser.load(callback);
    expect(await nextMessage(opener)).toBe(callback);
    opener.postMessage('received');
    await closing.finally(() => opener.close());
    expect(browser.url.href).toBe(`${APP}/`);
    expect(browser.provider.sentTo('/token').length).toBe(1);
  });
});
