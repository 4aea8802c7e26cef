import { expect, test } from '@playwright/test';
import type { Lab } from './lab';
import { launch } from './launch';
import { readBlock } from './recipes';
import type { Subject } from './steps';
import { PASSWORD } from './visitor';

const RECIPE = 'Rails with Devise';
const HINT = 'Run `apt-get install ruby-rails ruby-devise ruby-sqlite3 puma`.';

function more({ control, visit, signedIn }: Lab): void {
  test('a locked account is told so, with the right password too', async () => {
    const lee = await visit();
    for (let tries = 0; tries < 5; tries++) await lee.logIn('lee', 'wrong-horse');
    expect(await lee.logIn('lee')).toBe(false);
    const { error } = await lee.state();
    expect(error).toMatchObject({
      code: 'invalid-credentials',
      message: 'Your account is locked.',
    });
  });

  test("a wrong password is refused over the same user's session", async () => {
    const ada = await signedIn();
    expect(await ada.logIn('ada', 'wrong-horse')).toBe(false);
  });

  test('a write with an old CSRF token is sent again where the user is remembered', async () => {
    const ada = await signedIn();
    await ada.page.context().clearCookies({ name: '_app_session' });
    const statuses = ada.watchWrites();
    expect(await ada.whoAmI('POST')).toBe('ada');
    await expect.poll(() => statuses).toEqual([419, 200]);
  });

  test.describe('without refuse_second_login, where Devise skips the password', () => {
    test.beforeEach(() => control('guard', { skip: true }));
    test.afterEach(() => control('guard', { skip: false }));

    test('a login never gives the session of the user before', async () => {
      const visitor = await signedIn();
      expect(await visitor.logIn('bob')).toBe(true);
      await visitor.expectUser('bob');
      expect(await visitor.logIn('ada', 'wrong-horse')).toBe(false);
    });
  });
}

export const RAILS_SUBJECTS: Subject[] = [
  {
    recipe: RECIPE,
    launch: () => launch('ruby', ['rails/server.rb'], { RECIPE: readBlock(RECIPE, 'ruby') }, HINT),
    byEmail: true,
    cannotRevoke: true,
    hasRememberCookie: true,
    refusal: { message: 'Invalid Email or password.', status: 401 },
    signUp: {
      url: '/users',
      fields: (name) => ({ user: { email: `${name}@example.com`, password: PASSWORD } }),
      signsIn: true,
      taken: {
        message: 'Email has already been taken.',
        fields: { email: ['has already been taken'] },
      },
    },
    more,
  },
];
