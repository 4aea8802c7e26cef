import { expect, test } from './demo.fixture';

test('a one-time code can be cancelled, got wrong, and tried again', async ({ demo, page }) => {
  const field = demo.main.getByLabel('One-time code');
  await page.goto('/projects');
  await demo.submitPassword('cleo');
  await demo.button('Cancel').click();
  await expect(demo.main.getByLabel('Username')).toBeFocused();

  await demo.submitPassword('cleo');
  await field.fill('12345');
  await field.press('Enter');
  await expect(demo.main.getByRole('alert')).toHaveText('That code is wrong. Try again.');
  await expect(demo.shown('Status')).toHaveText('anonymous');

  await demo.submitCode();
  await demo.expectProjectsOf('cleo');
});
