import { expect, type Page, test } from '@playwright/test';
import {
  app,
  callApi,
  clickLogIn,
  giveName,
  open,
  provider,
  signIn,
  useFlowsApp,
} from './oidc.flows';
import { RESOURCE } from './oidc.provider';
import { expectState, openTab, stateOf } from './scenarios';

useFlowsApp();

const logOut = (page: Page) => page.evaluate(() => void window.manager.logout());
const renew = (page: Page) => page.evaluate(() => window.manager.onAccessExpired());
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
  test("reaches the provider's logout page before it revokes, and revokes with no confirmation", async ({
    page,
  }) => {
    await signIn(page, {});
    const release = provider.holdReplies('/session/end');
    await page.evaluate(() => window.manager.logout());
    await expect.poll(provider.logouts).toHaveLength(1);
    expect(provider.paths()).not.toContain('/token/revocation');
    release();
    await expect(signOutButton(page)).toBeVisible();
    await expect.poll(() => provider.revokedGrants).not.toEqual([]);
  });

  test('asks for the password after a bookmark was opened in place of the confirmation', async ({
    page,
  }) => {
    await signIn(page, {});
    await logOut(page);
    await expect(signOutButton(page)).toBeVisible();
    await page.goto(app.origin);
    await expectState(page, { status: 'anonymous' });
    await clickLogIn(page);
    await expect(page.getByLabel('Username')).toBeVisible();
    expect(provider.logouts()).toHaveLength(1);
  });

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
    // The redirect to the provider may overtake that navigation, which waitForURL takes for an error.
    await expect.poll(() => page.url()).toMatch(/bye|session/);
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
    expect(page.url()).toBe(`${app.origin}/`);
    await clickLogIn(page);
    await expect(page.getByLabel('Username')).toBeVisible();
    expect(provider.authorizations().at(-1)!['prompt']).toBe('consent');
  });
});

test("tries once more by itself when the provider's form has expired", async ({ page }) => {
  await open(page, {});
  provider.faults.expiredLogins = 1;
  await clickLogIn(page);
  await giveName(page);
  await expect.poll(provider.authorizations).toHaveLength(2);
  await giveName(page);
  await expectState(page, { status: 'authenticated', error: null });
});

test('shows no error after Back to a provider that returns at once', async ({ page }) => {
  await signIn(page, {});
  const { sessionId } = (await stateOf(page))!;
  await page.goBack();
  await expectState(page, { status: 'authenticated', sessionId, error: null });
  expect(provider.authorizations()).toHaveLength(2);
  expect([provider.grants.length, await callApi(page)]).toMatchObject([1, { user: 'ada' }]);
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
