import AxeBuilder from '@axe-core/playwright';
import { type Demo, expect, logIn, PASSWORD, test } from './demo.fixture';

const LONGEST_NAME = 'W'.repeat(40);

async function audit(demo: Demo, landmark: string, within = demo.main) {
  await expect(within.getByText(landmark).first()).toBeVisible();
  const { violations } = await new AxeBuilder({ page: demo.page }).setLegacyMode().analyze();
  const found = violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`);
  expect(found, landmark).toEqual([]);
  const overflow = 'document.documentElement.scrollWidth - innerWidth';
  expect(await demo.page.evaluate(overflow), landmark).toBeLessThanOrEqual(0);
}

for (const [device, width] of Object.entries({ phone: 320, desktop: 1280 })) {
  test(`each page passes axe-core and fits a ${device}`, async ({ demo, page, request }) => {
    test.slow();
    const { headers } = await logIn(request, 'ada');
    await request.patch('/api/me', { headers, data: { name: LONGEST_NAME } });
    await page.setViewportSize({ width, height: 800 });
    await page.goto('/');
    await audit(demo, 'Open your projects');

    await page.getByRole('link', { name: 'Admin' }).click();
    await page.getByRole('link', { name: 'Create an account' }).click();
    for (const label of ['Your name', 'Username', 'Password'])
      await demo.main.getByLabel(label).fill('?');
    await demo.button('Sign up').click();
    await audit(demo, 'Use at least 8 characters');
    await page.goBack();
    await demo.button('Use single sign-on').click();
    await audit(demo, 'Demo SSO');
    await demo.button('Cancel').click();
    await expect(demo.heading('Sign in')).toBeVisible();
    await demo.submitPassword('ada', { password: 'wrong-horse' });
    await audit(demo, 'Wrong username');
    await demo.submitPassword('cleo');
    await audit(demo, 'One-time code');
    await demo.button('Cancel').click();
    await demo.submitPassword('bob');
    await audit(demo, 'Not allowed');

    await demo.signOut();
    await demo.signIn('ada');
    await demo.button('Delete Oil the mill').click();
    await demo.button('Edit Finish note G').click();
    await demo.add('New text for Finish note G', ' ');
    await audit(demo, 'The title must be 1 to 80 characters long');
    await page.getByRole('link', { name: 'Admin' }).click();
    await audit(demo, LONGEST_NAME);
    const table = demo.main.getByRole('table');
    expect(await table.evaluate((it) => it.clientWidth < it.parentElement!.clientWidth)).toBe(true);
    await page.getByRole('link', { name: 'Profile' }).click();
    await audit(demo, 'About you');
    await demo.button('Add a passkey').click();
    await audit(demo, 'Confirm that', demo.dialog.root);
    await demo.dialog.button('Not now').click();
    await demo.experiment('End the session');
    await demo.button('Save').click();
    await demo.dialog.submitPassword('ada', { password: 'wrong-horse' });
    await audit(demo, 'Wrong username', demo.dialog.root);
    await demo.dialog.submitPassword('ada');
    await expect(demo.main.getByText('Saved.')).toBeVisible();

    await demo.experiment('Take the API down');
    await page.reload();
    await audit(demo, 'The server is not answering');
  });
}

test('the keyboard alone signs in, experiments and signs out', async ({ demo, page }) => {
  const { keyboard } = page;
  const tabTo = async (name: string, key = 'Tab') => {
    const focused = page.locator(':focus-visible');
    for (let presses = 0; presses < 60; presses++) {
      await keyboard.press(key);
      if ((await focused.allInnerTexts())[0] === name) return;
    }
    throw new Error(`The keyboard does not reach "${name}".`);
  };

  await page.goto('/');
  await expect(demo.shown('Status')).toHaveText('anonymous');
  await tabTo('Open your projects');
  await keyboard.press('Enter');
  await expect(page.getByLabel('Username')).toBeFocused();
  await keyboard.type('ada');
  await keyboard.press('Tab');
  await keyboard.type(PASSWORD);
  await keyboard.press('Enter');
  await demo.expectProjectsOf('ada');
  await expect(demo.main).toBeFocused();

  await tabTo('Fire 50 requests');
  await keyboard.press('Space');
  await expect(demo.panel.getByRole('status')).toContainText('50 of 50');
  await tabTo('Observatory', 'Shift+Tab');
  await keyboard.press('Space');
  await expect(demo.heading('Comet watch')).toBeVisible();
  await tabTo('Sign out', 'Shift+Tab');
  await keyboard.press('Enter');
  await expect(page.getByLabel('Username')).toBeFocused();
});
