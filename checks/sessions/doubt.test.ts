// Requests wait while the cookie is in doubt, and no wait adds to another.
import { expect } from '@playwright/test';
import { expectUser, login, logout, read, save, test } from './app';

const SESSION = { cookie: 'session' } as const;

test('no tab saves in the wrong tenant while a renewal moves the cookie', async ({ app }) => {
  const server = await app.serve({
    backend: { ...SESSION, refresh: '/refresh' },
    hasTenants: true,
  });
  let org = 'north';
  server.routes.get('/me', (request, response, next) =>
    server.userOf(request) ? response.json({ id: server.userOf(request), org }) : next(),
  );
  const tabs = [await app.signedIn(), await app.open()];

  org = 'south';
  const asking = server.hold('/me');
  const renewing = tabs[0]!.evaluate(() => site.manager.onAccessExpired());
  const answer = await asking;
  const saves = tabs.map((tab) => save(tab));
  await tabs[0]!.waitForTimeout(300);
  answer.release();
  await renewing;
  expect(await Promise.all(saves)).toEqual(['session-changed', 'session-changed']);
  expect(server.usersAt('/api/save')).toEqual([]);
});

test('a login gets through with an unanswered write in each of three tabs', async ({ app }) => {
  const server = await app.serve({ backend: SESSION });
  server.routes.post('/api/upload', () => undefined);
  const tabs = [await app.signedIn(), await app.open(), await app.open()];
  for (const tab of tabs) void save(tab, '/api/upload').catch(() => undefined);
  await expect.poll(() => server.usersAt('/api/upload')).toHaveLength(3);
  await logout(tabs[0]!);
  expect(await login(tabs[0]!, 'bob')).toBe(true);
  await expectUser(tabs, 'bob');
});

test("a login gets through after a guest's start-up call has hung", async ({ app }) => {
  const server = await app.serve({ backend: SESSION });
  const tab = await app.open();
  const hanging = server.hold('/me');
  void app.open().catch(() => undefined);
  await hanging;
  expect(await login(tab, 'bob')).toBe(true);
});

test("20 guests' tabs that start at once are all anonymous", async ({ app }) => {
  const server = await app.serve({ backend: SESSION });
  server.routes.get('/me', (_request, _response, next) => void setTimeout(next, 1_000));
  const tabs = await Promise.all(Array.from({ length: 20 }, () => app.open()));
  const statuses = await Promise.all(tabs.map((tab) => tab.evaluate(() => site.who())));
  expect(statuses).toEqual(Array(20).fill('anonymous'));
});

test("a guest's 40 requests do not repeat a logout before its Retry-After", async ({ app }) => {
  const server = await app.serve({ backend: SESSION });
  server.routes.post('/logout', (_request, response) =>
    response.status(503).set('retry-after', '60').end(),
  );
  const tab = await app.signedIn();
  await logout(tab);
  for (let request = 0; request < 40; request++) await read(tab);
  expect(server.usersAt('/logout')).toHaveLength(1);
});

test('a GET reads the marks once', async ({ app }) => {
  await app.serve({ backend: SESSION });
  const tab = await app.signedIn();
  const reads = await tab.evaluate(async () => {
    const { get } = Object.getOwnPropertyDescriptor(Document.prototype, 'cookie')!;
    let count = 0;
    Object.defineProperty(document, 'cookie', { get: () => (count++, get!.call(document)) });
    await site.request('GET', '/api/mail');
    return count;
  });
  expect(reads).toBe(1);
});
