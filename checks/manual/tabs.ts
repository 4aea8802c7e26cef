import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, type Page } from '@playwright/test';
import { FixtureServer } from '../support/fixture-server';
import { BUILT } from './set-up';

declare global {
  /** In the page: the session as `auth`, and what the file in apps/ exposes. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  const app: any;
}

export const PASSWORD = 'correct-horse';

/** Tests of one page of the manual. `server` serves its app, and `openTab` opens that in one browser. */
export function testsOf(manualPage: string) {
  return base.extend<{ server: FixtureServer; openTab: () => Promise<Page> }>({
    // eslint-disable-next-line no-empty-pattern
    async server({}, use) {
      const script = readFileSync(join(BUILT, manualPage, 'bundle.js'), 'utf8');
      const server = await new FixtureServer({ pages: { '/': [script] } }).start();
      await use(server);
      server.stop();
    },
    async openTab({ context, server }, use) {
      await use(async () => {
        const tab = await context.newPage();
        await tab.goto(server.origin());
        await tab.waitForFunction(() => 'app' in window);
        return tab;
      });
    },
  });
}

export async function logIn(tab: Page, userId: string): Promise<void> {
  const credentials = { userId, password: PASSWORD };
  const error = await tab.evaluate(
    async (given) => ((await app.auth.login(given)) ? null : app.auth.error()),
    credentials,
  );
  if (error) throw new Error(`The login failed: ${error.message}`);
}

export const logOut = (tab: Page) => tab.evaluate(() => app.auth.logout());
export const statusIn = (tab: Page) => tab.evaluate(() => app.auth.status());
export const screenOf = (tab: Page) => tab.locator('app-root');

export function revokeAll(server: FixtureServer): void {
  for (const session of server.sessions.all()) session.revoked = true;
}
