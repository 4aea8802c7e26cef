import { ENDINGS, expect, FLAVOURS, type Tab, TAKEOVERS, test } from './fixtures';

async function openTwoPages(tab: Tab) {
  await tab.open('/inbox');
  await tab.fillInLogin('ada');
  await tab.shows('inbox of ada');
  await tab.visit('/notes', 'notes of ada');
}

for (const [flavour, settings] of Object.entries(FLAVOURS)) {
  test.describe(`Ionic with ${flavour}`, () => {
    test.use({ settings: { ...settings, app: 'ionic' } });

    for (const [ending, end] of Object.entries(ENDINGS)) {
      test(`keeps no page or overlay after ${ending}`, async ({ tab, newTab }) => {
        await openTwoPages(tab);
        await tab.run('openOverlays');
        await end(tab, newTab);
        await tab.shows('Sign in');
        await tab.holdsNothingOf('ada');

        await tab.fillInLogin('bob');
        await tab.shows('Welcome');
        await tab.visit('/inbox', 'inbox of bob');
        await tab.visit('/notes', 'notes of bob');
        await tab.run('pop');
        await tab.shows('inbox of bob');
      });
    }

    for (const [takeover, takeOver] of Object.entries(TAKEOVERS)) {
      test(`builds each page anew after ${takeover}`, async ({ tab, newTab }) => {
        await openTwoPages(tab);
        await tab.run('openOverlays');
        await takeOver(tab, newTab);
        await tab.shows('notes of bob');
        await tab.holdsNothingOf('ada');
        await tab.visit('/inbox', 'inbox of bob');
      });
    }

    test('drops the pages beneath a public one, which stays as it is', async ({ tab }) => {
      await openTwoPages(tab);
      await tab.visit('/', 'Welcome');
      await tab.page.getByLabel('Search').fill('tea');
      await tab.run('logout');
      await tab.holdsNothingOf('ada');
      await expect(tab.page.getByText('Status: anonymous')).toBeVisible();
      await expect(tab.page.getByLabel('Search')).toHaveValue('tea');

      await tab.visit('/inbox', 'Sign in');
      await tab.fillInLogin('bob');
      await tab.shows('inbox of bob');
    });

    test('empties the stack of every tab under a public tab bar', async ({ tab }) => {
      const choose = async (name: string, heading: string) => {
        await tab.page.getByRole('tab', { name }).click();
        await tab.shows(heading);
      };
      await tab.open('/tabs/news');
      await tab.login('ada');
      await choose('Orders', 'orders of ada');
      await choose('Profile', 'profile of ada');

      await tab.login('bob');
      await tab.shows('profile of bob');
      await tab.holdsNothingOf('ada');
      await choose('Orders', 'orders of bob');

      await choose('News', 'Welcome');
      await tab.run('logout');
      await tab.holdsNothingOf('bob');
      await choose('Orders', 'Sign in');
      await tab.fillInLogin('ada');
      await tab.shows('orders of ada');
    });

    test("drops the open page where the app's own navigation follows the logout", async ({
      tab,
    }) => {
      await openTwoPages(tab);
      await tab.run('logoutAndGo', '/');
      await tab.shows('Welcome');
      await tab.holdsNothingOf('ada');
    });
  });
}

// Once this fails, Ionic has stopped keeping pages, and `ng add` can stop writing resetIonic().
test("without that onSessionEnd, Ionic gives bob ada's page", async ({ tab, server }) => {
  server.settings = { app: 'ionic', withoutOnSessionEnd: true };
  await openTwoPages(tab);
  await tab.run('logout');
  await tab.shows('Sign in');
  await tab.login('bob');
  await tab.shows('Welcome');
  await tab.visit('/inbox', 'inbox of ada');
});
