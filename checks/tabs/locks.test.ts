import { expect, type Page } from '@playwright/test';
import { blockStorage } from './blocked-storage';
import { PLAIN_HOST } from '../support/launch';
import {
  expectHistory,
  expectUser,
  inEach,
  login,
  logout,
  type Profile,
  request,
  type Site,
  test,
} from './site';

/** Just over how long one tab may hold the lock. */
const LOCK_LIMIT = 271_000;

interface Lock {
  arrange(site: Site, profile: Profile): unknown;
  /** Fails unless this lock is the one that is held. */
  expectHeld(tab: Page): Promise<void>;
}

const LOCKS: Record<string, Lock> = {
  'Web Locks': {
    arrange: () => undefined,
    async expectHeld(tab) {
      const { held } = await tab.evaluate(() => navigator.locks.query());
      expect(held).toMatchObject([{ name: 'authogonal:lock' }]);
    },
  },
  'the lease, on plain HTTP': {
    arrange: (site) => (site.url = site.server.origin(PLAIN_HOST)),
    async expectHeld(tab) {
      expect(await tab.evaluate(() => [isSecureContext, 'locks' in navigator])).toEqual([
        false,
        false,
      ]);
      expect(await tab.evaluate(() => app.database('authogonal:lock'))).toMatch(/^\w+:\d+$/);
    },
  },
  'the channel, with storage blocked': {
    async arrange(site, profile) {
      await blockStorage(site, profile);
      // This lock rests on messages arriving in time, which a loaded test machine does not promise.
      site.url += '/?slowdown=3';
    },
    async expectHeld(tab) {
      await expect(tab.evaluate(() => navigator.locks.request('any', () => 0))).rejects.toThrow();
      await expect(tab.evaluate(() => app.database('authogonal:lock'))).rejects.toThrow();
    },
  },
};

/** Three tabs, of which the first holds the lock for a refresh that the server has not looked at. */
async function withHolder(site: Site) {
  const [holder, ...others] = await site.signedIn(3);
  site.server.expire();
  const holding = site.server.hold('/refresh');
  const first = request(holder).catch(() => 'the tab was closed');
  return { holder, others, first, refresh: await holding };
}

async function expectWaiting(tabs: Page[]) {
  await expect
    .poll(() => inEach(tabs, () => app.manager.getState().pending))
    .toEqual(tabs.map(() => 'refresh'));
}

for (const [name, lock] of Object.entries(LOCKS)) {
  test(`${name}: tabs renew once, and outlive a holder that closes`, async ({
    site,
    server,
    profile,
  }) => {
    await lock.arrange(site, profile);
    const { holder, others, first, refresh } = await withHolder(site);
    await lock.expectHeld(others[0]);
    const waited = inEach(others, () => app.request());
    await expectWaiting(others);
    // Long enough for a lock that does not hold to let a second refresh through.
    await holder.evaluate(() => new Promise((resolve) => setTimeout(resolve, 750)));
    refresh.release();
    expect([await first, ...(await waited)]).toEqual(['ada', 'ada', 'ada']);
    expect(server.usersAt('/refresh')).toHaveLength(1);
    await site.expectExpiries([holder, ...others], 2);

    server.expire();
    const holding = server.hold('/refresh');
    request(holder).catch(() => 'the tab was closed');
    await holding;
    const orphaned = inEach(others, () => app.request());
    await expectWaiting(others);
    await holder.close();
    expect(await orphaned).toEqual(['ada', 'ada']);
    expect(server.refreshes).toBe(4);

    await login(others[0], 'bob');
    await expectUser(others, 'bob');
    await logout(others[1]!);
    await expectHistory(others, 'ada', 'bob', 'anonymous');
  });
}

// The channel lock needs no eviction: a hung tab stops answering, and so stops holding it.
for (const [name, lock] of Object.entries(LOCKS).slice(0, 2)) {
  test(`${name}: a holder that hangs is put out after the limit`, async ({
    site,
    server,
    profile,
  }) => {
    await lock.arrange(site, profile);
    const { holder, others, refresh } = await withHolder(site);
    const hanging = server.hold('/hang');
    const hung = holder.evaluate(() => app.hang());
    const hang = await hanging;
    await lock.expectHeld(others[0]);

    const replies = inEach(others, () => app.request());
    await expectWaiting(others);
    await others[0].waitForTimeout(1_000);
    await inEach(others, () => app.runTimers(20_000));
    expect(await replies).toEqual(['unavailable', 'unavailable']);
    expect(server.usersAt('/refresh')).toHaveLength(1);

    await site.moveClock(LOCK_LIMIT);
    await Promise.all(others.map((tab) => tab.evaluate((ms) => app.runTimers(ms), LOCK_LIMIT)));
    await expect.poll(() => inEach(others, () => app.request())).toEqual(['ada', 'ada']);
    expect(server.refreshes).toBe(1);

    refresh.drop();
    hang.release();
    await hung;
    await expect.poll(() => request(holder)).toBe('ada');
    await site.expectExpiries([holder, ...others], 2);
    await expectHistory([holder, ...others], 'ada');
  });
}
