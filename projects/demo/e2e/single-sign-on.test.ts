import { expect, signInAtProvider, test } from './demo.fixture';

test('each session renews through the back end that issued it', async ({ demo, page }) => {
  const link = '/projects?sort=name#top';
  const byProvider = demo.watch('/token');
  const byApi = demo.watch('/api/auth/refresh');

  await page.goto(link);
  await demo.button('Use single sign-on').click();
  await signInAtProvider(page);
  await demo.expectProjectsOf('ada');
  await expect(page).toHaveURL(link);

  await page.reload();
  await demo.expectProjectsOf('ada');
  await demo.experiment('Expire access token');
  expect(await demo.experiment('Fire 50 requests')).toBe('50 of 50 succeeded, with 1 renewal.');
  expect({ byProvider, byApi }).toEqual({ byProvider: [200, 200], byApi: [] });
  await page.getByRole('link', { name: 'Admin' }).click();
  await expect(demo.main.getByRole('table')).toBeVisible();

  await demo.signOut();
  await expect(demo.heading('Sign out of Demo SSO?')).toBeVisible();
  await demo.button('Sign out').click();
  await expect(demo.shown('Status')).toHaveText('anonymous');

  await demo.signIn('bob');
  await demo.experiment('Expire access token');
  expect(await demo.experiment('Fire 50 requests')).toBe('50 of 50 succeeded, with 1 renewal.');
  expect({ byProvider, byApi }).toEqual({ byProvider: [200, 200], byApi: [200] });
});

test('a sign-in cancelled at the provider shows one message', async ({ demo, page }) => {
  await page.goto('/projects');
  await demo.button('Use single sign-on').click();
  await demo.button('Cancel').click();
  await expect(demo.main.getByRole('alert')).toHaveText('The sign-in was cancelled or denied.');
  await expect(page).toHaveURL('/login?returnUrl=%2Fprojects');
});

test('it works where the demo was opened at 127.0.0.1', async ({ demo, page, baseURL }) => {
  await page.goto(`${baseURL!.replace('localhost', '127.0.0.1')}/projects?sort=name`, {
    waitUntil: 'commit',
  });
  await demo.button('Use single sign-on').click();
  await signInAtProvider(page);
  await demo.expectProjectsOf('ada');
  await expect(page).toHaveURL('/projects?sort=name');
});

test('an expiry and a step-up sign in again in a second window', async ({ demo, page }) => {
  const inSecondWindow = async () => {
    const opening = page.waitForEvent('popup');
    await demo.dialog.button('Use single sign-on').click();
    await signInAtProvider(await opening);
  };
  await page.goto('/profile');
  await demo.button('Use single sign-on').click();
  await signInAtProvider(page);
  await demo.main.getByLabel('About you').fill('A half-written thought');

  await demo.experiment('End the session');
  await demo.button('Save').click();
  await inSecondWindow();
  await expect(demo.main.getByText('Saved.')).toBeVisible();
  await expect(demo.main.getByLabel('About you')).toHaveValue('A half-written thought');

  const changes = demo.watch('/api/me/password');
  await demo.experiment('Age the sign-in');
  await demo.main.getByLabel('New password').fill('battery-staple');
  await demo.button('Change password').click();
  await inSecondWindow();
  await expect(demo.main.getByText('Changed.')).toBeVisible();
  expect(changes).toEqual([401, 204]);
});
