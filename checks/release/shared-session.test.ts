// During a deploy or a rollback, a tab of a released build and one of this build share a session.
import { test as base, expect, type Page } from '@playwright/test';
import { type FixtureOptions, FixtureServer } from '../support/fixture-server';
import { pagesOfAllBuilds, RELEASES } from './builds';

const test = base.extend<{
  cookie: NonNullable<FixtureOptions['cookie']> | '';
  server: FixtureServer;
  open: (build: string) => Promise<Page>;
}>({
  cookie: ['', { option: true }],
  server: async ({ cookie }, use) => {
    const server = await new FixtureServer({
      pages: pagesOfAllBuilds(),
      cookie: cookie || undefined,
    }).start();
    await use(server);
    server.stop();
    expect(server.reuses, 'refresh tokens used twice').toBe(0);
  },
  open: async ({ context, cookie, server }, use) => {
    const errors: Error[] = [];
    context.on('weberror', (error) => errors.push(error.error()));
    await use(async (build) => {
      const tab = await context.newPage();
      await tab.goto(`${server.origin()}/${build}?cookie=${cookie}`);
      await expect.poll(() => who(tab)).not.toBe('unknown');
      return tab;
    });
    expect(errors, 'uncaught errors').toEqual([]);
  },
});

const who = (tab: Page) => tab.evaluate(() => release.who());
const request = (tab: Page) => tab.evaluate(() => release.request());
const logout = (tab: Page) => tab.evaluate(() => release.manager.logout());
const sessionId = (tab: Page) => tab.evaluate(() => release.manager.getState().sessionId);
const history = (tab: Page) => tab.evaluate(() => release.history);
const expectUser = (tab: Page, user: string) => expect.poll(() => who(tab)).toBe(user);

async function login(tab: Page, user: string, remember = true) {
  expect(await tab.evaluate((args) => release.login(...args), [user, remember] as const)).toBe(
    true,
  );
}

const MODES = { tokens: '', 'a refresh cookie': 'refresh', 'a session cookie': 'session' } as const;
const DIRECTIONS = RELEASES.flatMap((commit) => [
  [commit, 'current'] as const,
  ['current', commit] as const,
]);

for (const [mode, cookie] of Object.entries(MODES)) {
  for (const [from, to] of DIRECTIONS) {
    test.describe(`with ${mode}, from the ${from} build to the ${to} one`, () => {
      test.use({ cookie });

      test('a login, renewals, a change of user and a logout', async ({ open, server }) => {
        const [first, second] = [await open(from), await open(to)];
        await login(first, 'ada');
        await expectUser(second, 'ada');
        expect(await sessionId(second)).toBe(await sessionId(first));
        expect(await request(second)).toBe('ada');

        for (let expiry = 0; expiry < 3; expiry++) {
          const before = server.refreshes;
          let joining: Promise<string> | undefined;
          // The first tab's renewal is answered once the second waits for the same lock.
          server.beforeRenewalReply = () => {
            joining ??= request(second);
            const waiting = () => navigator.locks.query().then(({ pending }) => pending?.length);
            return expect.poll(() => second.evaluate(waiting)).toBeGreaterThan(0);
          };
          server.expire();
          expect([await request(first), await joining]).toEqual(['ada', 'ada']);
          expect(server.refreshes - before).toBe(1);
        }
        server.beforeRenewalReply = undefined;

        await login(first, 'bob');
        await expectUser(second, 'bob');
        expect(await request(second)).toBe('bob');

        await logout(first);
        await expect.poll(() => history(second)).toEqual(['anonymous', 'ada', 'bob', 'anonymous']);
        await expect.poll(() => server.isRevoked('bob')).toBe(true);
      });

      for (const remember of [true, false]) {
        test(`a stored session with remember: ${remember}`, async ({ open, server }) => {
          const first = await open(from);
          await login(first, 'ada', remember);
          const id = await sessionId(first);
          await first.close();
          server.expire();

          const second = await open(to);
          expect([await request(second), await sessionId(second)]).toEqual(['ada', id]);
          await logout(second);
          await expect.poll(() => server.isRevoked('ada')).toBe(true);
          expect(await who(await open(from))).toBe('anonymous');
        });
      }

      test('a logout that the server missed holds, and spares the next login', async ({
        open,
        server,
      }) => {
        const first = await open(from);
        await login(first, 'ada');
        server.logoutIsDown = true;
        await logout(first);
        const second = await open(to);
        expect(await who(second)).toBe('anonymous');

        await login(second, 'bob');
        await expectUser(first, 'bob');
        server.logoutIsDown = false;
        // Both coming online and starting up are moments at which a logout is repeated.
        await first.evaluate(() => dispatchEvent(new Event('online')));
        const third = await open(from);
        expect(await Promise.all([first, second, third].map(request))).toEqual([
          'bob',
          'bob',
          'bob',
        ]);
        expect(server.isRevoked('bob')).toBe(false);
      });
    });
  }
}
