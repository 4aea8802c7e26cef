import { expect } from '@playwright/test';
import { expectHistory, expectUser, inEach, login, logout, request, test } from './site';

test('login, a change of user and logout reach every tab', async ({ site, server }) => {
  const tabs = await Promise.all([site.open(), site.open(), site.open()]);
  await expectUser(tabs, 'anonymous');
  expect(server.arrivals.filter(({ url }) => url !== '/favicon.ico')).toEqual([]);
  const sessionIds = async () =>
    new Set(await inEach(tabs, () => app.manager.getState().sessionId));

  await login(tabs[0], 'ada');
  await expectUser(tabs, 'ada');
  const first = await sessionIds();
  await login(tabs[1], 'bob');
  await expectUser(tabs, 'bob');
  const second = await sessionIds();
  expect([first.size, second.size]).toEqual([1, 1]);
  expect(second).not.toEqual(first);
  expect(await inEach(tabs, () => app.request())).toEqual(['bob', 'bob', 'bob']);

  await logout(tabs[2]);
  await expectHistory(tabs, 'ada', 'bob', 'anonymous');
  await inEach(tabs, () => app.request('/api?after'));
  expect(server.usersAt('/api?after')).toStrictEqual([undefined, undefined, undefined]);
  await expect.poll(() => server.usersAt('/logout').sort()).toStrictEqual(['ada', 'bob']);
});

test('a request that is refused after a change of user is not retried', async ({
  site,
  server,
}) => {
  const [tab, other] = await site.signedIn(2);
  const holding = server.hold('/api?transfer');
  const reply = request(tab, '/api?transfer');
  const held = await holding;
  server.expire();
  await login(other, 'bob');
  await expectUser([tab], 'bob');
  held.release();

  expect(await reply).toBe('session-changed');
  expect(server.usersAt('/api?transfer')).toStrictEqual(['ada']);
});

test('a request that waits for a renewal is not sent for the next user', async ({
  site,
  server,
}) => {
  const [tab, other] = await site.signedIn(2);
  server.expire();
  const holding = server.hold('/refresh');
  const reply = request(tab, '/api?transfer');
  const refresh = await holding;
  await login(other, 'bob');
  expect(await reply).toBe('session-changed');
  refresh.release();

  expect(await inEach([tab, other], () => app.request())).toEqual(['bob', 'bob']);
  expect(server.usersAt('/api?transfer')).toStrictEqual(['ada']);
  await expectHistory([tab, other], 'ada', 'bob');
});

test('a renewal that lands after a logout in another tab brings nothing back', async ({
  site,
  server,
}) => {
  const [tab, other] = await site.signedIn(2);
  const holding = Promise.all([server.hold('/refresh'), server.hold('/logout')]);
  const renewing = tab.evaluate(() => app.manager.onAccessExpired());
  await expect.poll(() => server.usersAt('/refresh')).toHaveLength(1);
  const leaving = logout(other);
  const [refresh, revocation] = await holding;
  expect(await renewing).toBe(false);
  refresh.release();
  revocation.drop();
  await leaving;

  // The renewal succeeded, and its tokens are handed back.
  await expect.poll(() => [server.refreshes, server.logouts]).toEqual([1, 1]);
  await expectHistory([tab, other], 'ada', 'anonymous');
  await expectUser([await site.open()], 'anonymous');
});
