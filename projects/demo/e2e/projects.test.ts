import { expect, test } from './demo.fixture';

test('projects and tasks are created, edited and deleted', async ({ demo, page }) => {
  const name = '<b>Loom</b> & co';
  const card = demo.main.getByRole('article', { name });
  const edit = async (from: string, to: string) => {
    await demo.button(`Edit ${from}`).click();
    await demo.main.getByLabel(`New text for ${from}`).fill(to);
    await page.keyboard.press('Enter');
    await expect(demo.button(`Edit ${to}`)).toBeFocused();
  };
  await demo.signIn('ada');
  const listCalls = demo.watch('/api/projects');

  await demo.add('New project', 'Loom');
  await edit('Loom', name);
  for (const title of ['Buy thread', 'Buy wool']) {
    await demo.add('New task', title, card);
    await expect(demo.main.getByRole('checkbox', { name: title })).toHaveCount(1);
  }
  await edit('Buy thread', 'Buy silk');
  await card.getByRole('checkbox', { name: 'Buy silk' }).click();
  await demo.delete('Buy wool');
  await demo.delete('Translation notes');

  const expectResult = async () => {
    await expect(demo.main.locator('h2')).toHaveText(['Analytical Engine', name]);
    await expect(card.locator('label')).toHaveText(['Buy silk']);
    await expect(card.getByRole('checkbox')).toBeChecked();
  };
  await expectResult();
  expect(listCalls, 'the list is never read again').toEqual([201]);
  await page.reload();
  await expectResult();
});

test("bob sees none of ada's data from a read that was in flight", async ({ demo, page }) => {
  await page.addInitScript(() => {
    const names = new Set<string>();
    Object.assign(window, { names });
    new MutationObserver(() => {
      document.querySelectorAll('article h2').forEach((each) => names.add(each.textContent));
    }).observe(document, { childList: true, characterData: true, subtree: true });
  });
  // The server has answered ada, and the reply is held on its way to her.
  let answered!: (deliver: () => Promise<void>) => void;
  const held = new Promise<() => Promise<void>>((resolve) => (answered = resolve));
  await page.route(
    '/api/projects',
    async (route) => {
      const response = await route.fetch();
      expect(await response.text()).toContain('Analytical Engine');
      answered(() => route.fulfill({ response }));
    },
    { times: 1 },
  );

  await page.goto('/projects');
  await demo.submitPassword('ada');
  const deliver = await held;
  await expect(demo.main.getByText('Loading your projects…')).toBeVisible();
  await demo.signOut();
  await demo.submitPassword('bob');
  await demo.expectProjectsOf('bob');

  await deliver();
  // A later round trip gives her reply the time to arrive.
  await demo.add('New project', 'Kite');
  await expect(demo.heading('Kite')).toBeVisible();
  expect(await page.evaluate('[...names]')).toEqual(['Garden shed', 'Bike repair', 'Kite']);
});
