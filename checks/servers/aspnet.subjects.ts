import { expect, test } from '@playwright/test';
import { TOTP } from 'otpauth';
import { ASPNET_DLL, DOTNET_BIN, DOTNET_ENV } from './install';
import type { Lab } from './lab';
import { launch } from './launch';
import type { Subject } from './steps';
import { PASSWORD } from './visitor';

const REFUSED = { message: 'The credentials were not accepted.', status: 401 };
const TAKEN = "Username 'ada@example.com' is already taken.";

function identity(mode: string): Subject {
  return {
    recipe: `ASP.NET Core Identity, ${mode}`,
    launch: () => launch(DOTNET_BIN, [ASPNET_DLL], DOTNET_ENV),
    byEmail: true,
    renews: mode === 'bearer',
    cannotRevoke: true,
    refusal: { ...REFUSED, serverCode: 'Failed' },
    signUp: {
      url: '/register',
      fields: (name) => ({ email: `${name}@example.com`, password: PASSWORD }),
      signsIn: false,
      taken: { message: `Duplicate user name: ${TAKEN}`, fields: { DuplicateUserName: [TAKEN] } },
    },
    more,
  };
}

function more({ control, visit }: Lab): void {
  test('a locked account gets a sentence, and a code to branch on', async () => {
    const lee = await visit();
    for (let tries = 0; tries < 5; tries++) await lee.logIn('lee', 'wrong-horse');
    const { error } = await lee.state();
    expect(error).toEqual({ code: 'invalid-credentials', ...REFUSED, serverCode: 'LockedOut' });
  });

  test('a second factor is asked for, and a wrong code may be tried again', async () => {
    const secret = await control('secondFactor', { email: 'tom@example.com' });
    const tom = await visit();
    const answer = (code: string) => tom.page.evaluate((text) => window.app.answer(text), code);
    expect(await tom.logIn('tom')).toBe(false);
    expect((await tom.state()).challenge).toEqual({ type: 'totp' });
    expect(await answer('wrong')).toBe(false);
    expect(await answer(new TOTP({ secret }).generate())).toBe(true);
    await tom.expectUser('tom');
  });
}

export const ASPNET_SUBJECTS: Subject[] = [identity('bearer'), identity('cookie')];
