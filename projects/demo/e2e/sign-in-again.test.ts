import { type Demo, expect, MODES, PASSWORD, test } from './demo.fixture';

const DRAFT = 'A half-written thought';

/** Ends the session behind the app's back, and saves a draft into it. Gives each save's status. */
async function saveIntoDeadSession(demo: Demo) {
  const { page } = demo;
  const saves: number[] = [];
  page.context().on('response', (reply) => {
    if (reply.request().method() === 'PATCH') saves.push(reply.status());
  });
  await page.getByRole('link', { name: 'Profile' }).click();
  await demo.main.getByLabel('About you').fill(DRAFT);
  await demo.experiment('End the session');
  await demo.button('Save').click();
  await expect(demo.dialog.heading('Sign in to carry on')).toBeVisible();
  return saves;
}

async function expectSaved(demo: Demo) {
  await expect(demo.main.getByText('Saved.')).toBeVisible();
  await demo.page.reload();
  await expect(demo.main.getByLabel('About you')).toHaveValue(DRAFT);
}

/** Bob is signed in, and Ada's draft is neither on his screen nor in his profile. */
async function expectNoDraftForBob(demo: Demo) {
  await expect(demo.shown('User')).toHaveText('bob');
  await demo.page.getByRole('link', { name: 'Profile' }).click();
  await expect(demo.main.getByLabel('Your name')).toHaveValue('Bob');
  await expect(demo.main.getByLabel('About you')).toHaveValue('');
  await demo.page.reload();
  await expect(demo.main.getByLabel('Your name')).toHaveValue('Bob');
  await expect(demo.main.getByLabel('About you')).toHaveValue('');
}

/** Notes each frame in which the draft is on screen while the dialog is not. */
async function watchForDraft({ page }: Demo) {
  await page.evaluate((draft) => {
    const look = () => {
      const field = document.querySelector('textarea');
      const isShown = field?.value === draft && field.checkVisibility({ visibilityProperty: true });
      if (isShown) sessionStorage['draftWasShown'] = 'yes';
      requestAnimationFrame(look);
    };
    look();
  }, DRAFT);
  return () => page.evaluate('sessionStorage.draftWasShown === "yes"');
}

for (const mode of MODES) {
  test.describe(mode, () => {
    test.beforeEach(({ demo }) => demo.openIn(mode, '/projects'));

    test('a save that meets a dead session goes through after a second factor', async ({
      demo,
    }) => {
      await demo.submitPassword('cleo');
      await demo.submitCode();
      await demo.expectProjectsOf('cleo');
      const saves = await saveIntoDeadSession(demo);

      await demo.dialog.submitPassword('cleo', { password: 'wrong-horse' });
      await expect(demo.dialog.root.getByRole('alert')).toHaveText('Wrong username or password.');
      await demo.dialog.submitPassword('cleo');
      await demo.dialog.submitCode();
      await expectSaved(demo);
      expect(saves).toEqual([401, 200]);
    });

    test('another user neither sends nor sees the work', async ({ demo }) => {
      await demo.submitPassword('ada');
      await demo.expectProjectsOf('ada');
      const saves = await saveIntoDeadSession(demo);
      const draftWasShown = await watchForDraft(demo);

      await demo.dialog.submitPassword('bob');
      await expectNoDraftForBob(demo);
      expect(saves).toEqual([401]);
      expect(await draftWasShown()).toBe(false);
    });

    test('the server’s challenge asks for a sign-in, and the change is sent again', async ({
      demo,
      page,
    }) => {
      const changes = demo.watch('/api/me/password');
      await demo.submitPassword('bob');
      await demo.expectProjectsOf('bob');
      await page.getByRole('link', { name: 'Profile' }).click();
      await demo.experiment('Age the sign-in');
      await demo.main.getByLabel('New password').fill('battery-staple');

      await demo.button('Change password').click();
      await expect(demo.dialog.heading('Confirm that it’s you')).toBeVisible();
      await page.keyboard.press('Escape');
      await expect(demo.main.getByRole('alert')).toHaveText('This needs a recent sign-in.');
      await expect(demo.shown('Status')).toHaveText('authenticated');

      await demo.button('Change password').click();
      await demo.dialog.submitPassword('bob');
      await expect(demo.main.getByText('Changed.')).toBeVisible();
      expect(changes).toEqual([401, 401, 204]);

      await demo.signOut();
      await demo.submitPassword('bob', { password: 'battery-staple' });
      await expect(demo.heading('Profile')).toBeVisible();
    });
  });
}

test('the dialog hides the page, holds the focus, and outlasts Escape', async ({ demo, page }) => {
  await demo.signIn('ada');
  await saveIntoDeadSession(demo);
  await expect(demo.dialog.root.getByLabel('Password')).toBeFocused();
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press('Escape');
  await expect(demo.dialog.root).toHaveAccessibleName('Sign in to carry on');
  await expect(page.getByLabel('About you')).toBeHidden();
  await expect(page.getByRole('banner')).toBeHidden();

  await demo.dialog.root.getByLabel('Password').fill(PASSWORD);
  await page.keyboard.press('Enter');
  await expect(demo.button('Save')).toBeFocused();
  await expectSaved(demo);
});

for (const mode of ['Tokens', 'Session cookie']) {
  for (const user of ['ada', 'bob']) {
    test(`${mode}: ${user} signs in from another tab while ada’s save waits`, async ({ demo }) => {
      await demo.openIn(mode, '/projects');
      await demo.submitPassword('ada');
      await demo.expectProjectsOf('ada');
      const saves = await saveIntoDeadSession(demo);
      const draftWasShown = await watchForDraft(demo);

      const other = await demo.openTab();
      await other.submitPassword(user);
      await other.expectProjectsOf(user);
      // The reload that follows could come before the draft's first frame.
      if (user === 'ada') await expect.poll(draftWasShown).toBe(true);
      await (user === 'ada' ? expectSaved(demo) : expectNoDraftForBob(demo));
      expect(saves).toEqual(user === 'ada' ? [401, 200] : [401]);
      expect(await draftWasShown()).toBe(user === 'ada');
    });
  }
}

test('giving up discards the work, unsent and unseen', async ({ demo }) => {
  await demo.signIn('ada');
  const saves = await saveIntoDeadSession(demo);
  const draftWasShown = await watchForDraft(demo);
  const discard = demo.dialog.button('Discard my work and sign out');
  await Promise.all([demo.page.waitForEvent('load'), discard.click()]);
  await demo.submitPassword('ada');
  await expect(demo.main.getByLabel('Your name')).toHaveValue('Ada');
  await expect(demo.main.getByLabel('About you')).toHaveValue('');
  expect(saves).toEqual([401]);
  expect(await draftWasShown()).toBe(false);
});
