import { expect, type Page, test } from '@playwright/test';
import type { FlowSettings } from './oidc.flows.page';
import {
  RESOURCE,
  startTestProvider,
  STRONG_ACR,
  type TestProvider,
  type TestProviderOptions,
} from './oidc.provider';
import { expectState, openTab, stateOf } from './scenarios';
import { type ServedPage, servePage } from './serve-page';

let app: ServedPage;
let provider: TestProvider;

test.beforeAll(async () => void (app = await servePage('oidc.flows.page.ts')));
test.afterAll(() => app.close());
test.afterEach(() => provider.close());

async function open(page: Page, settings: Partial<FlowSettings>, options?: TestProviderOptions) {
  provider = await startTestProvider(app.origin, options);
  app.settings = { issuer: provider.issuer, ...settings };
  await page.goto(app.origin);
  await expectState(page, { status: 'anonymous' });
}

async function giveName(page: Page, name = 'ada') {
  await page.getByLabel('Username').fill(name);
  await page.getByRole('button', { name: 'Sign in' }).click();
}

async function signIn(page: Page, settings: Partial<FlowSettings>, options?: TestProviderOptions) {
  await open(page, settings, options);
  await clickLogIn(page);
  await giveName(page);
  await expectState(page, { status: 'authenticated', user: { sub: 'ada' } });
}

const clickLogIn = (page: Page) => page.getByRole('button', { name: 'Log in' }).click();
const logOut = (page: Page) => page.evaluate(() => void window.manager.logout());
const renew = (page: Page) => page.evaluate(() => window.manager.onAccessExpired());
const callApi = (page: Page, path = 'ping') => page.evaluate((at) => window.callApi(at), path);
const signOutButton = (page: Page) => page.getByRole('button', { name: 'Sign out' });

test.describe('logout, where the login page starts the login by itself', () => {
  for (const revocation of ['slow', 'missing']) {
    test(`goes to the provider first in every tab, with a ${revocation} revocation endpoint`, async ({
      context,
      page,
    }) => {
      await signIn(page, { logsInByItself: true }, { revocation: revocation === 'slow' });
      const other = await openTab(context, app.origin, 'authenticated');
      provider.holdReplies('/token/revocation');

      await logOut(page);
      await expect(signOutButton(page)).toBeVisible();
      expect(provider.authorizations()).toHaveLength(1);
      await signOutButton(page).click();

      await expect(other.getByLabel('Username')).toBeVisible();
      await expectState(page, { status: 'anonymous' });
      expect(provider.grants).toHaveLength(1);
    });
  }

  test('asks for the password after an idle logout, which leaves the provider signed in', async ({
    page,
  }) => {
    await signIn(page, { logsInByItself: true });
    await page.evaluate(() => void window.manager.logout(undefined, 'idle'));
    await giveName(page);
    await expectState(page, { status: 'authenticated' });
    expect(provider.logouts()).toEqual([]);
  });
});

test.describe('logout', () => {
  test('revokes although the page leaves on the next line, before any discovery', async ({
    page,
  }) => {
    await signIn(page, { userInfo: false });
    await page.reload();
    await expectState(page, { status: 'authenticated' });
    await page.evaluate(() => {
      void window.manager.logout();
      location.assign('/bye');
    });
    await page.waitForURL(/bye|session/);
    await expect.poll(() => provider.revokedGrants).not.toEqual([]);
  });

  test('offline, revokes once back online, and the next login asks for the password', async ({
    context,
    page,
  }) => {
    await signIn(page, {});
    await context.setOffline(true);
    await page.evaluate(() => window.manager.logout());
    await context.setOffline(false);
    await expect.poll(() => provider.revokedGrants).not.toEqual([]);
    expect(provider.logouts()).toEqual([]);
    await clickLogIn(page);
    await expect(page.getByLabel('Username')).toBeVisible();
  });

  test('sends logoutParams, and a finished logout leaves the next login as it is', async ({
    page,
  }) => {
    await signIn(page, { logoutParams: { ui_locales: 'de' } });
    await logOut(page);
    await signOutButton(page).click();
    await expectState(page, { status: 'anonymous' });
    expect(provider.logouts()[0]!.searchParams.get('ui_locales')).toBe('de');
    await clickLogIn(page);
    await expect(page.getByLabel('Username')).toBeVisible();
    expect(provider.authorizations().at(-1)!['prompt']).toBe('consent');
  });
});

test('gets a token for the resource in params, at login and at each renewal', async ({ page }) => {
  await signIn(page, {
    scope: 'openid offline_access api',
    params: { resource: RESOURCE },
    tokenParams: { tenant: 'one' },
  });
  expect(await callApi(page)).toEqual({ user: 'ada', audience: RESOURCE });
  await page.reload();
  await expectState(page, { status: 'authenticated' });
  expect(await renew(page)).toBe(true);
  expect(await callApi(page)).toEqual({ user: 'ada', audience: RESOURCE });
  expect(provider.grants).toMatchObject([{ tenant: 'one' }, { tenant: 'one' }]);
});

test('stays on the page when the login is cancelled before the redirect', async ({ page }) => {
  await open(page, {});
  const release = provider.holdReplies('/.well-known/openid-configuration');
  await clickLogIn(page);
  await expect.poll(provider.paths).toHaveLength(1);
  await page.evaluate(() => window.manager.cancelLogin());
  release();
  await page.waitForLoadState('networkidle');
  // Any departure would have saved its trip by the time that a later request has come back.
  await callApi(page);
  expect(await page.evaluate(() => [location.origin, sessionStorage.length])).toEqual([
    app.origin,
    0,
  ]);
  expect(provider.authorizations()).toEqual([]);
});

for (const withDpop of [false, true]) {
  test(`the relay carries a renewal over a reload${withDpop ? ', with DPoP' : ''}`, async ({
    page,
  }) => {
    await signIn(page, { withRelay: true, withDpop });
    const release = provider.holdReplies('/token');
    await page.evaluate(() => void window.manager.onAccessExpired());
    await expect.poll(() => provider.grants).toHaveLength(2);
    await page.reload();
    release();
    await expectState(page, { status: 'authenticated' });
    expect([await renew(page), await renew(page)]).toEqual([true, true]);
    expect(provider.refusals).not.toContain('invalid_grant');
  });
}

test.describe('signing in again, in a second window', () => {
  async function startDraft(page: Page, options?: TestProviderOptions) {
    await signIn(page, { asksAgain: true }, options);
    await page.getByLabel('Draft').fill('Half a letter');
    return (await stateOf(page))!.sessionId;
  }

  async function openSecondWindow(page: Page, reason: string) {
    await expect.poll(() => page.evaluate(() => window.again.request())).toEqual({ reason });
    const opening = page.context().waitForEvent('page');
    await clickLogIn(page);
    return opening;
  }

  async function expectKept(page: Page, sessionId: unknown) {
    await expectState(page, { status: 'authenticated', sessionId, error: null });
    await expect(page.getByLabel('Draft')).toHaveValue('Half a letter');
    await expect.poll(() => page.context().pages()).toHaveLength(1);
  }

  for (const cutsOpener of [false, true]) {
    test(`answers an API's challenge${cutsOpener ? ', cut off by an opener policy' : ''}`, async ({
      page,
    }) => {
      const sessionId = await startDraft(page, { cutsOpener });
      const saving = callApi(page, 'strong');
      await giveName(await openSecondWindow(page, 'step-up'));
      expect(await saving).toEqual({ user: 'ada' });
      expect(provider.authorizations()[1]).toMatchObject({ acr_values: STRONG_ACR, max_age: '0' });
      await expectKept(page, sessionId);
    });
  }

  test('asks for the password on ask()', async ({ page }) => {
    const sessionId = await startDraft(page);
    const asking = page.evaluate(() => window.again.ask());
    await giveName(await openSecondWindow(page, 'step-up'));
    expect(await asking).toBe(true);
    expect(provider.authorizations()[1]).toMatchObject({ prompt: 'login consent' });
    await expectKept(page, sessionId);
  });

  test('lets a request through that met an expired session', async ({ page }) => {
    const sessionId = await startDraft(page);
    provider.forgetTokens();
    const saving = callApi(page);
    // The provider still knows the person, so the window comes and goes by itself.
    await openSecondWindow(page, 'expired');
    expect(await saving).toEqual({ user: 'ada' });
    await expectKept(page, sessionId);
  });

  test("never sends the first person's request as another", async ({ page }) => {
    const sessionId = await startDraft(page);
    provider.forgetTokens();
    await page.context().clearCookies({ name: /^_session/ });
    const saving = callApi(page);
    await giveName(await openSecondWindow(page, 'expired'), 'bob');
    expect(await saving).toBe(401);
    await expectState(page, { user: { sub: 'bob' } });
    expect((await stateOf(page))!.sessionId).not.toBe(sessionId);
  });

  test('reports a window that the person closes, and keeps asking', async ({ page }) => {
    await startDraft(page);
    await page.evaluate(() => void window.again.ask());
    const second = await openSecondWindow(page, 'step-up');
    await second.getByLabel('Username').fill('a');
    // The page looks at the window four times a second, and must have seen it at the provider.
    await page.waitForTimeout(600);
    await second.close();
    await expectState(page, { status: 'authenticated', error: { code: 'login-cancelled' } });
    expect(await page.evaluate(() => window.again.request())).toEqual({ reason: 'step-up' });
  });

  test('closes the window when the app cancels', async ({ page }) => {
    const sessionId = await startDraft(page);
    await page.evaluate(() => void window.again.ask());
    await expect((await openSecondWindow(page, 'step-up')).getByLabel('Username')).toBeVisible();
    await page.evaluate(() => window.again.cancel());
    await expectKept(page, sessionId);
  });

  test('says so where the browser blocks the window', async ({ page }) => {
    await startDraft(page);
    await page.evaluate(() => {
      window.open = () => null;
      void window.again.ask();
    });
    await clickLogIn(page);
    await expectState(page, { error: { message: expect.stringContaining('Allow pop-ups') } });
    await expect(page.getByLabel('Draft')).toHaveValue('Half a letter');
  });
});
