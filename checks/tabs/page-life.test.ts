import { expect, type Page } from '@playwright/test';
import { freeze } from './freeze';
import { expectHistory, expectUser, login, logout, request, test } from './site';

const HOUR = 3_600_000;

test('a duplicated tab shares the session and spends no token twice', async ({ site, context }) => {
  const [original] = await site.signedIn(1, false);
  const opening = context.waitForEvent('page');
  // As with "Duplicate", the new tab starts with a copy of sessionStorage.
  await original.evaluate(() => {
    sessionStorage.setItem('copied', 'yes');
    open(location.href);
  });
  const copy = await opening;
  await copy.waitForFunction(() => 'app' in window);
  expect(await copy.evaluate(() => sessionStorage.getItem('copied'))).toBe('yes');
  await expectUser([copy], 'ada');

  await site.expectExpiries([original, copy], 3);
  await logout(copy);
  await expectHistory([original, copy], 'ada', 'anonymous');
});

test.describe('Back', () => {
  /** Leaves the app. The result goes back, and gives a way into the page, which Playwright has lost. */
  async function leave(tab: Page) {
    const devtools = await tab.context().newCDPSession(tab);
    const run = async (expression: string) =>
      (
        await devtools.send('Runtime.evaluate', {
          expression,
          returnByValue: true,
          awaitPromise: true,
        })
      ).result.value;
    // A page with a transaction under way is put out of the cache, so this waits for the last one.
    await tab.evaluate(() => app.database('authogonal'));
    await tab.goto(new URL('/elsewhere', tab.url()).href);
    return async () => {
      await run('setTimeout(() => history.back())');
      await expect.poll(() => run('window.app?.who()').catch(() => undefined)).toBeTruthy();
      return run;
    };
  }

  test('comes from the back-forward cache, still signed in', async ({ site }) => {
    const [tab] = await site.signedIn(1);
    const run = await (await leave(tab))();
    expect(await run('app.lifecycle')).toContain('from cache');
    site.server.expire();
    expect(await run('app.request()')).toBe('ada');
  });

  test('after logout shows no user: the news puts the page out of the cache', async ({ site }) => {
    const [tab, other] = await site.signedIn(2);
    const goBack = await leave(tab);
    await logout(other);
    const run = await goBack();
    await expect.poll(() => run('app.history')).toEqual(['anonymous']);
    expect(await run("performance.getEntriesByType('navigation')[0].type")).toBe('back_forward');
  });

  test('after logout signs out a cached page that the news missed', async ({ site, server }) => {
    // Chromium drops a cached page that is sent a message. Other browsers may keep it, uninformed.
    await site.context.addInitScript(
      () => (BroadcastChannel.prototype.postMessage = () => undefined),
    );
    const [tab, other] = await site.signedIn(2);
    const goBack = await leave(tab);
    await logout(other);
    const run = await goBack();

    expect(await run('app.lifecycle')).toContain('from cache');
    await expect.poll(() => run('app.history')).toEqual(['anonymous', 'ada', 'anonymous']);
    await run("app.request('/api?after')");
    expect(server.usersAt('/api?after')).toStrictEqual([undefined]);
  });
});

test.describe('a frozen tab that wakes hours later', () => {
  test('takes up the tokens that others have rotated', async ({ site, server }) => {
    const [active, frozen] = await site.signedIn(2);
    const thaw = await freeze(frozen);
    for (let hour = 0; hour < 5; hour++) {
      await site.moveClock(HOUR);
      await site.expectExpiries([active], 1);
    }
    await thaw();
    await frozen.evaluate(() => app.runRenewalTimer());

    expect(await request(frozen)).toBe('ada');
    expect(server.refreshes).toBe(5);
    await expectHistory([active, frozen], 'ada');
  });

  test('renews with the newest token when it is the only tab left', async ({ site }) => {
    const [active, frozen] = await site.signedIn(2);
    const thaw = await freeze(frozen);
    await site.expectExpiries([active], 2);
    await active.close();
    await site.moveClock(5 * HOUR);
    await thaw();
    await site.expectExpiries([frozen], 1);
    await expectHistory([frozen], 'ada');
  });

  test('follows a logout and the next login', async ({ site, server }) => {
    const [active, frozen] = await site.signedIn(2);
    const thaw = await freeze(frozen);
    await logout(active);
    await site.moveClock(5 * HOUR);
    await login(active, 'bob');
    await thaw();

    await expectUser([active, frozen], 'bob');
    expect(await request(frozen)).toBe('bob');
    expect(server.usersAt('/refresh')).toStrictEqual([]);
  });
});

for (const remember of [true, false]) {
  test(`a browser restart ${remember ? 'keeps the session with' : 'ends the session without'} remember me`, async ({
    site,
    server,
    profile,
  }) => {
    await profile.launch();
    const [tab] = await site.signedIn(1, remember);
    await site.expectExpiries([tab], 1);
    await tab.reload();
    await expectUser([tab], 'ada');
    await tab.close();
    const reopened = await site.open();
    await expectUser([reopened], 'ada');
    await reopened.evaluate(() => app.database('proof', 'same profile'));

    await profile.launch();
    server.expire();
    server.arrivals.length = 0;
    const tabs = await Promise.all([site.open(), site.open()]);
    expect(await tabs[0].evaluate(() => app.database('proof'))).toBe('same profile');
    await expectUser(tabs, remember ? 'ada' : 'anonymous');
    expect(server.usersAt('/refresh')).toStrictEqual(remember ? ['ada'] : []);
    const stored = await tabs[0].evaluate(() => app.database('authogonal'));
    expect(stored?.includes('token')).toBe(remember);
  });
}
