import { expect } from '@playwright/test';
import { expectHistory, expectUser, inEach, request, test } from './site';

// The long run: EXPIRIES=10000 npm run test:tabs -- -g 'busy tabs go'
const EXPIRIES = Number(process.env['EXPIRIES'] ?? 60);
if (!Number.isInteger(EXPIRIES) || EXPIRIES < 1) {
  throw new Error(`EXPIRIES must be a whole number above 0, not "${process.env['EXPIRIES']}".`);
}

test(`10 busy tabs go through ${EXPIRIES} expiries with one refresh each`, async ({
  site,
  server,
  profile,
}) => {
  test.setTimeout(Math.max(600_000, EXPIRIES * 3000));
  await profile.launch(); // On disk, as a person's storage is.
  const tabs = await site.signedIn(10);
  await site.expectExpiries(tabs, EXPIRIES);

  expect(server.usersAt('/refresh')).toHaveLength(EXPIRIES);
  // More arrivals than requests: tabs really were refused, and tried again.
  expect(server.usersAt('/api').length).toBeGreaterThan(10 * 2 * EXPIRIES + EXPIRIES);
  await expectHistory(tabs, 'ada');
});

test('tabs whose timers fire together renew once', async ({ site, server }) => {
  const tabs = await site.signedIn(3);
  for (const renewals of [1, 2, 3]) {
    await site.moveClock(3_590_000);
    await inEach(tabs, () => app.runRenewalTimer());
    await expect.poll(() => server.refreshes).toBe(renewals);
    expect(await inEach(tabs, () => app.request())).toEqual(['ada', 'ada', 'ada']);
  }
  expect(server.usersAt('/refresh')).toHaveLength(3);
});

for (const knowing of [true, false]) {
  const token = knowing ? 'has expired by the clock' : 'only the server knows to have expired';

  test(`ten tabs open at once on a token that ${token}`, async ({ site, server, context }) => {
    const [first] = await site.signedIn(1);
    await first.close();
    server.expire();
    if (knowing) await site.moveClock(7_200_000);

    const tabs = await Promise.all(Array.from({ length: 10 }, () => context.newPage()));
    const holding = server.hold('/refresh');
    await Promise.all(tabs.map((tab) => tab.goto(`${site.url}/?slowdown=4`)));
    const replies = Promise.all(tabs.map((tab) => request(tab)));
    const refresh = await holding;
    const waiting = () => navigator.locks.query().then(({ pending }) => pending?.length);
    await expect.poll(() => tabs[0]!.evaluate(waiting)).toBe(9);
    refresh.release();

    expect(await replies).toEqual(Array(10).fill('ada'));
    await expectUser(tabs, 'ada');
    expect(await inEach(tabs, () => app.history)).toEqual(Array(10).fill(['ada']));
    expect(server.usersAt('/refresh')).toHaveLength(1);
  });
}
