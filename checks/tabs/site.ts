import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type BrowserContext, chromium, expect, type Page, test as base } from '@playwright/test';
import type { FixtureServer } from '../support/fixture-server';
import { LAUNCH_FOR_TABS } from '../support/launch';
import { connectBursts } from './bursts';
import { serveTabs } from './serve';

/** The app in one browser profile. */
export class Site {
  url: string;
  readonly errors: Error[] = [];
  private clockOffset = 0;

  constructor(
    public context: BrowserContext,
    readonly server: FixtureServer,
  ) {
    this.url = server.origin();
    this.use(context);
  }

  use(context: BrowserContext): void {
    this.context = context.on('weberror', (error) => this.errors.push(error.error()));
  }

  /** Resolves when start-up has ended. */
  async open(): Promise<Page> {
    const tab = await this.context.newPage();
    await tab.goto(this.url);
    await expect.poll(() => tab.evaluate(() => app.who())).not.toBe('unknown');
    return tab;
  }

  /** Tabs that are signed in as ada, through a login in the first. */
  async signedIn(count: number, remember = true): Promise<[Page, Page, ...Page[]]> {
    const first = await this.open();
    await login(first, 'ada', remember);
    const others = await Promise.all(Array.from({ length: count - 1 }, () => this.open()));
    await expectUser([first, ...others], 'ada');
    return [first, ...others] as [Page, Page];
  }

  /** Moves the wall clock and no timer, as sleep or a correction does. */
  async moveClock(ms: number): Promise<void> {
    const value = String((this.clockOffset += ms));
    const expires = Date.now() / 1000 + 3600;
    await this.context.addCookies([{ name: 'clock', value, url: this.url, expires }]);
  }

  /** Expires the access token under busy tabs. Each time must cost one refresh and no request. */
  async expectExpiries(tabs: Page[], count: number): Promise<void> {
    const { server } = this;
    const bursts = await Promise.all(tabs.map(connectBursts));
    for (let expiry = 1; expiry <= count; expiry++) {
      const before = server.refreshes;
      server.expire();
      const replies = await Promise.all(
        bursts.map((burst, index) => burst((expiry * 7 + index * 13) % 60)),
      );
      expect(
        { replies: replies.flat(), refreshes: server.refreshes - before, reuses: server.reuses },
        `expiry ${expiry}`,
      ).toEqual({ replies: Array(tabs.length * 2).fill('ada'), refreshes: 1, reuses: 0 });
      if (expiry % 1000 === 0) console.log(`${expiry} of ${count} expiries`);
    }
  }
}

export async function login(tab: Page, user: string, remember = true): Promise<void> {
  const signedIn = tab.evaluate((login) => app.login(...login), [user, remember] as const);
  expect(await signedIn).toBe(true);
}

export const logout = (tab: Page) => tab.evaluate(() => app.manager.logout());
export const request = (tab: Page, path?: string) => tab.evaluate((url) => app.request(url), path);
export const inEach = <T>(tabs: Page[], read: () => T) =>
  Promise.all(tabs.map((tab) => tab.evaluate(read)));

/** Waits until each tab shows this user, or this status. */
export async function expectUser(tabs: Page[], user: string): Promise<void> {
  await expect.poll(() => inEach(tabs, () => app.who())).toEqual(tabs.map(() => user));
}

/** Each tab has shown these and nothing else, so a logout of a moment would be caught. */
export async function expectHistory(tabs: Page[], ...history: string[]): Promise<void> {
  const fromLogin = (seen: string[]) => seen.slice(Number(seen[0] === 'anonymous'));
  await expect
    .poll(async () => (await inEach(tabs, () => app.history)).map(fromLogin))
    .toEqual(tabs.map(() => history));
}

export interface Profile {
  readonly folder: string;
  /** Closes the browser, if it is open, and starts it on the same folder. */
  launch(): Promise<void>;
}

export const test = base.extend<{ server: FixtureServer; site: Site; profile: Profile }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  server: async ({}, use) => {
    const server = await serveTabs();
    await use(server);
    server.stop();
  },
  site: async ({ context, server }, use) => {
    const site = new Site(context, server);
    await use(site);
    expect(site.errors, 'uncaught errors').toEqual([]);
    expect(server.reuses, 'refresh tokens used twice').toBe(0);
  },
  profile: async ({ site }, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'authogonal-profile-'));
    let open: BrowserContext | undefined;
    await use({
      folder,
      async launch() {
        await open?.close();
        site.use((open = await chromium.launchPersistentContext(folder, LAUNCH_FOR_TABS)));
      },
    });
    await open?.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },
});
