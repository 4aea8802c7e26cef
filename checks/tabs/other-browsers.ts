// The tab tests for the browsers that Playwright does not drive here: Firefox and WebKit.
import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { FixtureServer } from '../support/fixture-server';
import type { Browser, Tab } from '../support/other-browsers';
import { serveTabs } from './serve';

const inEach = <T>(tabs: Tab[], read: () => T) =>
  Promise.all(tabs.map((tab) => tab.evaluate(read)));

async function expectInEach(tabs: Tab[], read: () => unknown, expected: unknown) {
  const all = tabs.map(() => expected);
  const deadline = Date.now() + 60_000;
  while (Date.now() < deadline && !isDeepStrictEqual(await inEach(tabs, read), all))
    await setTimeout(50);
  assert.deepEqual(await inEach(tabs, read), all);
}

/** Tabs that are signed in as ada, on an origin of their own. */
async function signedIn(t: TestContext, browser: Browser, count: number, path: string) {
  const server = await serveTabs();
  const tabs: Tab[] = [];
  t.after(async () => {
    for (const tab of tabs) if (!tab.isClosed()) await tab.close();
    server.stop();
  });
  while (tabs.length < count) {
    const tab = await browser.newPage();
    await tab.goto(server.origin() + path);
    if (tabs.push(tab) === 1) assert.ok(await tab.evaluate(() => app.login('ada', false)));
  }
  await expectInEach(tabs, () => app.who(), 'ada');
  return { server, tabs: tabs as [Tab, Tab, ...Tab[]] };
}

async function expectExpiries(server: FixtureServer, tabs: Tab[], count: number) {
  for (let expiry = 0; expiry < count; expiry++) {
    const before = server.refreshes;
    server.expire();
    const replies = await inEach(tabs, () => app.burst(20));
    assert.deepEqual(replies.flat(), Array(tabs.length * 2).fill('ada'));
    assert.deepEqual([server.refreshes - before, server.reuses], [1, 0]);
  }
}

export function testTabsIn(browser: Browser): void {
  for (const [lock, expiries, path] of [
    ['Web Locks', 10, '/'],
    ['the lease', 3, '/?nolocks'],
  ] as const) {
    test(`${lock}: 5 tabs renew once per expiry, also when the holder closes`, async (t) => {
      const { server, tabs } = await signedIn(t, browser, 5, path);
      await expectInEach(tabs, () => 'locks' in navigator, lock === 'Web Locks');
      await expectExpiries(server, tabs, expiries);

      const [holder, ...others] = tabs;
      server.expire();
      const holding = server.hold('/refresh');
      await holder.evaluate(() => void app.request());
      await holding;
      const replies = inEach(others, () => app.request());
      await expectInEach(others, () => app.manager.getState().pending, 'refresh');
      await holder.close();
      assert.deepEqual(await replies, ['ada', 'ada', 'ada', 'ada']);
      assert.deepEqual([server.refreshes, server.reuses], [expiries + 1, 0]);
      await expectInEach(others, () => app.history, ['ada']);
    });
  }

  test('a reload keeps the session; a change of user and logout reach every tab', async (t) => {
    const { tabs } = await signedIn(t, browser, 3, '/');
    await tabs[0].reload();
    await expectInEach(tabs, () => app.request(), 'ada');
    await tabs[1].evaluate(() => app.login('bob', true));
    await expectInEach(tabs, () => app.request(), 'bob');
    await tabs[0].evaluate(() => app.manager.logout());
    await expectInEach(tabs, () => app.history, ['ada', 'bob', 'anonymous']);
  });

  test('the idle timeout warns, hears a key in another tab, and signs out', async (t) => {
    const { tabs } = await signedIn(t, browser, 2, '/?idle=1800');
    const setClock = (minutes: number) =>
      tabs[0].evaluate((ms) => (document.cookie = `clock=${ms}`), minutes * 60_000);
    await setClock(26);
    await expectInEach(tabs, () => app.countdown !== null, true);
    await tabs[1].keyboard.press('a');
    await expectInEach(tabs, () => app.countdown, null);
    await setClock(57);
    await expectInEach(tabs, () => app.manager.getState().error?.code, 'idle-timeout');
    await setClock(0);
  });
}
