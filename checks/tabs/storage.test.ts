import { expect, type Page } from '@playwright/test';
import { blockStorage } from './blocked-storage';
import { expectHistory, expectUser, inEach, login, logout, type Site, test } from './site';

const stored = (tab: Page) => tab.evaluate(() => app.database('authogonal'));

async function expectOneWarning(tabs: Page[]) {
  const once = [expect.stringContaining('kept in memory')];
  await expect.poll(() => inEach(tabs, () => app.warnings)).toEqual(tabs.map(() => once));
}

test('blocked: the session lives in the open tabs, which say so once', async ({
  site,
  profile,
}) => {
  await blockStorage(site, profile);
  const tabs = await site.signedIn(2);
  await expect(stored(tabs[0])).rejects.toThrow();
  await expectOneWarning(tabs);

  await tabs[0].reload();
  await expectUser(tabs, 'ada');
  for (const tab of tabs) await tab.close();
  await expectUser([await site.open()], 'anonymous');
});

test.describe('full', () => {
  const ROOM = 2_000_000;

  /** Tabs that are signed in, and that then have no room left. */
  async function withFullStorage(site: Site, count: number) {
    const spare = await site.context.newPage();
    const devtools = await site.context.newCDPSession(spare);
    const allow = (quotaSize: number) =>
      devtools.send('Storage.overrideQuotaForOrigin', { origin: site.url, quotaSize });
    await allow(ROOM);
    const tabs = await site.signedIn(count);
    await allow(1);
    // The browser goes by the room it last saw, until a write needs more than that.
    for (const size of [ROOM * 2, 1]) {
      const writing = tabs[0].evaluate((length) => {
        const noise = Array.from({ length: Math.ceil(length / 10) }, () =>
          Math.random().toString(36),
        );
        return app.database('filler', noise.join(''));
      }, size);
      await expect(writing).rejects.toThrow('QuotaExceededError');
    }
    return tabs;
  }

  test('tabs carry on, and the spent token in the store is never sent', async ({
    site,
    server,
    profile,
  }) => {
    await profile.launch();
    const tabs = await withFullStorage(site, 2);
    const before = await stored(tabs[0]);
    await site.expectExpiries(tabs, 2);
    await expectOneWarning(tabs);
    await expectHistory(tabs, 'ada');
    expect(await stored(tabs[0])).toBe(before);

    for (const tab of tabs) await tab.close();
    await expectUser([await site.open()], 'anonymous');
    expect(server.usersAt('/refresh')).toHaveLength(2);
  });

  test('a logout that cannot be written holds after a restart', async ({
    site,
    server,
    profile,
  }) => {
    await profile.launch();
    const [tab] = await withFullStorage(site, 1);
    // The server keeps the session, so only the browser can keep it from coming back.
    void server.hold('/logout').then((held) => held.drop());
    await logout(tab);
    expect(await stored(tab)).toContain('token');

    await profile.launch();
    const next = await site.open();
    expect(await next.evaluate(() => app.history)).toEqual(['anonymous']);
    expect(await stored(next)).not.toContain('token');
  });
});

test('damaged: open tabs mend the record, and a start on it is signed out', async ({ site }) => {
  const tabs = await site.signedIn(2);
  const [tab, other] = tabs;
  const damage = () =>
    tab.evaluate(async () =>
      app.database('authogonal', (await app.database('authogonal'))!.slice(0, 90)),
    );
  await damage();
  await site.expectExpiries(tabs, 1);
  expect(JSON.parse((await stored(tab))!)).toHaveProperty('session');
  await expectHistory(tabs, 'ada');

  await other.close();
  expect(await damage()).toHaveLength(90);
  await tab.reload();
  await expectUser([tab], 'anonymous');
  expect(await tab.evaluate(() => app.manager.getState().error)).toBeNull();
  await login(tab, 'bob');
  await tab.reload();
  await expectUser([tab], 'bob');
});

test('cleared: open tabs carry on, and the session ends with them', async ({ site, context }) => {
  site.url += '/?slowdown=3'; // Only the channel now carries a renewal to the next holder.
  const tabs = await site.signedIn(3, false);
  const devtools = await context.newCDPSession(tabs[0]);
  await devtools.send('Storage.clearDataForOrigin', {
    origin: site.server.origin(),
    storageTypes: 'all',
  });
  // An open page puts the `open` mark back.
  const marks = (await context.cookies()).filter(({ name }) => !name.endsWith('.open'));
  expect([await stored(tabs[0]), marks]).toEqual([undefined, []]);

  await site.expectExpiries(tabs, 3);
  await expectHistory(tabs, 'ada');
  expect(await stored(tabs[0])).toBeUndefined();
  for (const tab of tabs) await tab.close();
  await expectUser([await site.open()], 'anonymous');
});

test('memoryStorage(): a new tab starts signed in, and nothing is stored', async ({ site }) => {
  site.url += '/?memory&slowdown=3';
  const tabs = await site.signedIn(3);
  expect(await tabs[1].evaluate(() => app.history)).toEqual(['ada']);
  await site.expectExpiries(tabs, 3);
  expect(await stored(tabs[0])).toBeUndefined();
  await logout(tabs[1]);
  await expectHistory(tabs, 'ada', 'anonymous');
});
