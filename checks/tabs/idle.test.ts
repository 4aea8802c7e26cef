import { expect, type Page } from '@playwright/test';
import { freeze } from './freeze';
import { expectHistory, expectUser, inEach, test } from './site';

const MINUTE = 60_000;

test.beforeEach(({ site }) => void (site.url += '/?idle=1800'));

async function expectWarning(tabs: Page[], shown: boolean) {
  await expect
    .poll(() => inEach(tabs, () => app.countdown !== null))
    .toEqual(tabs.map(() => shown));
}

async function expectIdleLogout(tabs: Page[]) {
  await expectUser(tabs, 'anonymous');
  const codes = await inEach(tabs, () => app.manager.getState().error?.code);
  expect(codes).toEqual(tabs.map(() => 'idle-timeout'));
}

test('input in one tab counts for all, and a countdown comes before the end', async ({
  site,
  server,
}) => {
  const tabs = await site.signedIn(3);
  await site.moveClock(26 * MINUTE);
  await expectWarning(tabs, true);
  const first = (await tabs[0].evaluate(() => app.countdown))!;
  expect(first).toBeLessThanOrEqual(240);
  await expect.poll(() => tabs[0].evaluate(() => app.countdown)).toBeLessThan(first);

  await tabs[1].keyboard.press('a');
  await expectWarning(tabs, false);
  await site.moveClock(26 * MINUTE);
  await expectWarning(tabs, true);
  await site.moveClock(5 * MINUTE);
  await expectIdleLogout(tabs);
  await expectWarning(tabs, false);
  await expect.poll(() => server.logouts).toBeGreaterThan(0);
});

test('the key that wakes the machine does not rescue the session', async ({ site }) => {
  const tabs = await site.signedIn(2);
  // The clock moves within the key's own event, so that no timer can have seen it first.
  await tabs[0].evaluate(() => {
    document.cookie = `clock=${31 * 60_000}`;
    document.body.dispatchEvent(new KeyboardEvent('keydown', { bubbles: true }));
  });
  await expectIdleLogout(tabs);
});

test('a frozen tab does not sign out someone who worked in another', async ({ site }) => {
  const tabs = await site.signedIn(2);
  const [active, frozen] = tabs;
  const thaw = await freeze(frozen);
  for (const key of ['a', 'b']) {
    await site.moveClock(26 * MINUTE);
    await expectWarning([active], true);
    await active.keyboard.press(key);
    await expectWarning([active], false);
  }
  await thaw();
  await site.moveClock(26 * MINUTE);
  await expectWarning(tabs, true);
  await expectHistory(tabs, 'ada');
});

test('time with the browser closed counts, and no request leaves first', async ({
  site,
  server,
  profile,
}) => {
  await profile.launch();
  await site.signedIn(1);
  await profile.launch();
  await site.moveClock(26 * MINUTE);
  const early = await site.open();
  await expectWarning([early], true);
  await early.close();

  await site.moveClock(5 * MINUTE);
  server.arrivals.length = 0;
  const late = await site.context.newPage();
  await late.goto(site.url);
  await late.evaluate(() => void app.request());
  await expectIdleLogout([late]);
  await expect.poll(() => server.usersAt('/api')).toStrictEqual([undefined]);
  expect(server.usersAt('/me')).toStrictEqual([]);
});
