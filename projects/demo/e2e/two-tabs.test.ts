import { type Demo, expect, logIn, test } from './demo.fixture';

const conflictIn = (tab: Demo) => tab.main.getByText('While you were editing');

test('a name that is edited in two tabs is never replaced unseen', async ({ demo }) => {
  await demo.signIn('ada');
  const other = await demo.openTab();

  for (const name of ['Translation notes', 'Oil the mill']) {
    await test.step(name, async () => {
      for (const tab of [demo, other]) await tab.button(`Edit ${name}`).click();
      await other.add(`New text for ${name}`, `Their ${name}`);
      await expect(other.button(`Edit Their ${name}`)).toBeVisible();

      await demo.add(`New text for ${name}`, `My ${name}`);
      await expect(conflictIn(demo)).toContainText(`Their ${name}`);
      await expect(demo.main.getByLabel(`New text for ${name}`)).toHaveValue(`My ${name}`);
      await demo.button('Save').click();
      await expect(demo.button(`Edit My ${name}`)).toBeFocused();
      await expect(demo.main.getByRole('alert')).toHaveCount(0);
    });
  }
});

test('a profile draft outlives a save from elsewhere', async ({ demo, page, request }) => {
  await page.goto('/profile');
  await demo.submitPassword('ada');
  await demo.main.getByLabel('About you').fill('My draft');

  await test.step('another tab’s save is shown beside the draft', async () => {
    const other = await demo.openTab('/profile');
    await expect(other.main.getByLabel('Your name')).toHaveValue('Ada');
    await other.main.getByLabel('About you').fill('Their text');
    await other.add('Your name', 'Countess');
    await expect(conflictIn(demo)).toContainText('Their text');
    await expect(demo.main.getByLabel('About you')).toHaveValue('My draft');
    await expect(demo.main.getByLabel('Your name')).toHaveValue('Countess');
    await expect(conflictIn(other)).toHaveCount(0);
  });

  await test.step('a save that this browser has not heard of stops the first Save', async () => {
    const { headers } = await logIn(request, 'ada');
    await request.patch('/api/me', { headers, data: { name: 'Countess', bio: 'From a phone' } });
    await demo.button('Save').click();
    await expect(conflictIn(demo)).toContainText('From a phone');
    await expect(demo.main.getByText('Nothing was saved')).toBeVisible();

    await demo.button('Save').click();
    await expect(demo.main.getByText('Saved.', { exact: true })).toBeVisible();
    await expect(demo.main.getByRole('alert')).toHaveCount(0);
    expect((await (await request.get('/api/me', { headers })).json()).bio).toBe('My draft');
  });
});
