import { expect, type Page, test } from '@playwright/test';
import { type OidcProvider, startOidcProvider } from '../../projects/demo/server/oidc-provider';
import { ACCESS_TTL, expectState, openTab, PASSWORD, ping, scenarios, stateOf } from './scenarios';
import { type ServedPage, servePage } from './serve-page';

const HOUR = 3_600_000;

async function submitLogin(page: Page, password: string) {
  await page.evaluate(() => window.signOn());
  await page.getByLabel('Username').fill('ada');
  await page.getByLabel('Password').fill(password);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

function renew(page: Page) {
  return page.evaluate(() => window.manager.onAccessExpired());
}

for (const withDpop of [false, true]) {
  test.describe(`oidc-provider ${withDpop ? 'with DPoP and nonces' : 'with bearer tokens'}`, () => {
    let app: ServedPage;
    let provider: OidcProvider;

    test.beforeAll(async () => {
      app = await servePage('oidc.page.ts');
      provider = await startOidcProvider({
        appOrigin: app.origin,
        accessTokenSeconds: ACCESS_TTL,
        requireDpopNonce: withDpop,
      });
      app.settings = { issuer: provider.issuer, clientId: provider.clientId, withDpop };
    });

    test.afterAll(async () => {
      app.close();
      await provider.close();
    });

    function post(path: string, fields: Record<string, string>) {
      const body = new URLSearchParams({ client_id: provider.clientId, ...fields });
      return fetch(provider.issuer + path, { method: 'POST', body });
    }

    async function signedInTab(page: Page, path = '/') {
      await page.goto(app.origin + path);
      await submitLogin(page, PASSWORD);
      await expectState(page, { status: 'authenticated', error: null });
    }

    test.describe('like every server', () =>
      scenarios({
        appUrl: () => app.origin,
        user: { sub: 'ada', preferred_username: 'ada' },
        refreshField: 'refresh_token',
        submitLogin,
        async expectRefusal(page) {
          await expect(page.getByRole('alert')).toBeVisible();
          await page.getByRole('button', { name: 'Cancel' }).click();
          await expectState(page, { error: { code: 'login-cancelled' } });
        },
        isRenewal: (request) => !!request.postData()?.includes('grant_type=refresh_token'),
        revoke: (token) => post('/token/revocation', { token }),
        async isRevoked(token) {
          // The provider finds the token first, and refuses the scope before it spends anything.
          const fields = {
            grant_type: 'refresh_token',
            refresh_token: token,
            scope: 'never-granted',
          };
          return (await (await post('/token', fields)).json()).error === 'invalid_grant';
        },
        confirmLogout: (page) => page.getByRole('button', { name: 'Sign out' }).click(),
      }));

    test('returns to the page where the login began, and never exchanges a code twice', async ({
      page,
    }) => {
      let callback = '';
      let exchanges = 0;
      page.on('response', (response) => {
        if (response.url().includes('/callback?')) callback = response.url();
        const isExchange = response.request().postData()?.includes('authorization_code');
        if (isExchange && response.ok()) exchanges++;
      });
      await signedInTab(page, '/login?returnUrl=%2Fprojects#top');
      expect(page.url()).toBe(`${app.origin}/login?returnUrl=%2Fprojects#top`);

      await page.goto(callback);
      await expectState(page, { status: 'authenticated' });
      expect(page.url()).toBe(`${app.origin}/`);
      expect(exchanges).toBe(1);
      // A second exchange would have made the provider revoke the grant.
      expect(await renew(page)).toBe(true);
    });

    test('asks for the password again after a logout', async ({ page }) => {
      await signedInTab(page);
      await page.evaluate(() => void window.manager.logout());
      await page.getByRole('button', { name: 'Sign out' }).click();
      await expectState(page, { status: 'anonymous' });
      await page.evaluate(() => window.signOn());
      await expect(page.getByLabel('Password')).toBeVisible();
    });

    test('keeps a second login of the same person alive', async ({ page }) => {
      await signedInTab(page);
      const first = (await stateOf(page))!.sessionId;
      await page.evaluate(() => window.signOn({ params: { prompt: '' } }));
      await expect.poll(async () => (await stateOf(page))?.sessionId ?? first).not.toBe(first);
      await page.waitForLoadState('networkidle');
      expect(await ping(page)).toBe(200);
    });

    for (const hours of [-5, 5]) {
      test(`works on a device whose clock is out by ${hours} hours`, async ({ context, page }) => {
        await context.clock.setSystemTime(Date.now() + hours * HOUR);
        await signedInTab(page);
        expect(await renew(page)).toBe(true);
        expect(await ping(await openTab(context, app.origin, 'authenticated'))).toBe(200);
      });
    }

    if (withDpop) {
      test('gets a token that is worthless without the key', async ({ page }) => {
        await signedInTab(page);
        const token = await page.evaluate(() => window.manager.getAccessToken());
        const headers = { authorization: `Bearer ${token}` };
        expect((await fetch(`${provider.issuer}/api/ping`, { headers })).status).toBe(401);
        expect(await ping(page)).toBe(200);
      });
    } else {
      test('reports Back from the provider, and still finishes after Forward', async ({ page }) => {
        await page.goto(app.origin);
        await page.evaluate(() => window.signOn());
        await expect(page.getByLabel('Password')).toBeVisible();
        await page.goBack();
        await expectState(page, {
          status: 'anonymous',
          pending: null,
          error: { code: 'login-cancelled' },
        });

        await page.goForward();
        await page.getByLabel('Username').fill('ada');
        await page.getByLabel('Password').fill(PASSWORD);
        await page.getByRole('button', { name: 'Sign in' }).click();
        await expectState(page, { status: 'authenticated' });
      });

      test("shows the provider's error", async ({ page }) => {
        await page.goto(app.origin);
        await page.evaluate(() => window.signOn({ params: { prompt: 'none' } }));
        await expectState(page, {
          status: 'anonymous',
          error: {
            code: 'provider-error',
            message: expect.stringContaining('authentication is required'),
          },
        });
      });
    }
  });
}
