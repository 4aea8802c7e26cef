import { type BrowserContext, expect, type Page, type Request, test } from '@playwright/test';

/** The lifetime, in seconds, that the server must give its access tokens. */
export const ACCESS_TTL = 8;
export const PASSWORD = 'correct-horse';

/** What differs between the servers. Each knows the user `ada`, and rotates refresh tokens. */
export interface Subject {
  /** Where the page is served. Its script calls `startApp`. */
  appUrl(): string;
  /** Some fields of the user that the state must show. */
  readonly user: Record<string, unknown>;
  /** The field of a token reply that holds the refresh token. */
  readonly refreshField: string;
  submitLogin(page: Page, password: string): Promise<unknown>;
  /** Checks that the person is told of a wrong password, and leaves the page on the app. */
  expectRefusal(page: Page): Promise<unknown>;
  isRenewal(request: Request): boolean;
  /** Revokes a refresh token behind the app's back. */
  revoke(refreshToken: string): Promise<unknown>;
  /** Asks the server, without spending the token if it is good. */
  isRevoked(refreshToken: string): Promise<boolean>;
  /** Whatever the person still has to do after `logout()`. */
  confirmLogout?(page: Page): Promise<unknown>;
}

/** Undefined while the tab is loading or on another site. */
export function stateOf(page: Page) {
  return page.evaluate(() => window.manager?.getState()).catch(() => undefined);
}

export function expectState(page: Page, state: Record<string, unknown>) {
  return expect.poll(() => stateOf(page)).toMatchObject(state);
}

export function ping(page: Page) {
  return page.evaluate(() => window.ping());
}

export async function openTab(context: BrowserContext, url: string, status: string) {
  const page = await context.newPage();
  await page.goto(url);
  await expectState(page, { status });
  return page;
}

/** Reads each JSON reply inside the page, since Chromium may not keep a body that the page has streamed. */
async function watchReplies(
  context: BrowserContext,
  onReply: (body: Record<string, string> | null) => void,
) {
  await context.exposeFunction('onReply', onReply);
  await context.addInitScript(() => {
    const send = window.fetch;
    window.fetch = async (...request) => {
      const response = await send(...request);
      const reading = response.clone().json();
      void reading.then(Reflect.get(window, 'onReply')).catch(() => undefined);
      return response;
    };
  });
}

/** Declares the tests that every server must pass. */
export function scenarios(subject: Subject): void {
  let page: Page;
  let issued: string[];
  let renewals: number;

  test.beforeEach(async ({ context }) => {
    issued = [];
    renewals = 0;
    context.on('response', (response) => {
      if (!response.ok() || response.request().method() !== 'POST') return;
      if (subject.isRenewal(response.request())) renewals++;
    });
    await watchReplies(context, (body) => {
      const token = body?.[subject.refreshField];
      if (token) issued.push(token);
    });
    // With the clock stopped no timer renews, so tokens really run out at the server.
    await context.clock.setFixedTime(Date.now());
    page = await openTab(context, subject.appUrl(), 'anonymous');
  });

  async function logIn(tabCount = 1) {
    await subject.submitLogin(page, PASSWORD);
    await expectState(page, { status: 'authenticated', user: subject.user, error: null });
    await expect.poll(() => issued).not.toEqual([]);
    const others = Array.from({ length: tabCount - 1 }, () =>
      openTab(page.context(), subject.appUrl(), 'authenticated'),
    );
    return [page, ...(await Promise.all(others))];
  }

  test('logs in and calls the API', async () => {
    expect(await ping(page)).toBeGreaterThanOrEqual(400);
    await logIn();
    expect(await ping(page)).toBe(200);
  });

  test('refuses a wrong password', async () => {
    await subject.submitLogin(page, 'wrong-horse');
    await subject.expectRefusal(page);
    await expectState(page, { status: 'anonymous', pending: null });
    expect(issued).toEqual([]);
  });

  test('renews once for parallel requests in 5 tabs', async () => {
    const tabs = await logIn(5);
    await page.waitForTimeout((ACCESS_TTL + 1) * 1000);
    renewals = 0;

    const statuses = await Promise.all(tabs.flatMap((tab) => [tab, tab, tab, tab].map(ping)));

    expect(statuses).toEqual(Array(20).fill(200));
    expect(renewals).toBe(1);
    for (const tab of tabs) await expectState(tab, { status: 'authenticated', error: null });
  });

  test('keeps the session over a reload', async () => {
    await logIn();
    const { sessionId } = (await stateOf(page))!;
    await page.reload();
    await expectState(page, { status: 'authenticated', user: subject.user, sessionId });
    expect(await ping(page)).toBe(200);
  });

  test('ends the session in every tab once its refresh token is revoked', async () => {
    const tabs = await logIn(2);
    await subject.revoke(issued.at(-1)!);
    expect(await page.evaluate(() => window.manager.onAccessExpired())).toBe(false);
    for (const tab of tabs) {
      await expectState(tab, { status: 'anonymous', error: { code: 'session-expired' } });
    }
  });

  test('logs out of every tab and revokes the refresh token', async () => {
    const tabs = await logIn(2);
    expect(await subject.isRevoked(issued.at(-1)!)).toBe(false);
    await page.evaluate(() => void window.manager.logout());
    await subject.confirmLogout?.(page);
    for (const tab of tabs) await expectState(tab, { status: 'anonymous', error: null });
    await expect.poll(() => subject.isRevoked(issued.at(-1)!)).toBe(true);
    await page.reload();
    await expectState(page, { status: 'anonymous' });
  });
}
