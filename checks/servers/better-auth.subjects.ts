import { expect, test } from '@playwright/test';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Lab, SHORT_LIFETIME } from './lab';
import { launch } from './launch';
import type { Subject } from './steps';
import { PASSWORD } from './visitor';

function betterAuth(mode: string): Subject {
  return {
    recipe: `better-auth, ${mode}`,
    launch: (appOrigin) => launch(process.execPath, ['better-auth/server.mjs', mode, appOrigin]),
    byEmail: true,
    refusal: {
      message: 'Invalid email or password',
      status: 401,
      serverCode: 'INVALID_EMAIL_OR_PASSWORD',
    },
    signUp: {
      url: '/api/auth/sign-up/email',
      fields: (name) => ({ name, email: `${name}@example.com`, password: PASSWORD }),
      signsIn: true,
      taken: {
        message: 'User already exists. Use another email.',
        serverCode: 'USER_ALREADY_EXISTS_USE_ANOTHER_EMAIL',
      },
    },
  };
}

/** The two ways that the recipe gives to keep the API from using up the cookie's extension. */
const SETUPS = [
  { name: 'updateAge: 0', updateAge: 0, api: '/api/notes/' },
  { name: 'disableRefresh', updateAge: SHORT_LIFETIME / 7, api: '/api/notes/?disableRefresh' },
];

function keptAlive({ control, newProfile, visit }: Lab): void {
  for (const { name, updateAge, api } of SETUPS) {
    test(`with ${name}, checkUserEvery keeps the cookie alive, which API calls alone do not`, async () => {
      const profile = await newProfile();
      await profile.clock.install();
      const [checking, onlyCalling] = [await visit(profile), await visit()];
      await control('lifetime', { seconds: SHORT_LIFETIME, updateAge });
      await Promise.all([checking.logIn('ada'), onlyCalling.logIn('bob')]);

      // For one tab, each real second is the recipe's whole interval. The other never gets that far.
      const interval = await checking.page.evaluate(() => window.app.checkUserEvery!);
      const end = Date.now() + (SHORT_LIFETIME + 1) * 1000;
      while (Date.now() < end) {
        await sleep(1000);
        // The API comes first, as it nearly always does in an app that is in use.
        await Promise.all([checking.whoAmI('GET', api), onlyCalling.whoAmI('GET', api)]);
        await profile.clock.fastForward(interval * 1000);
      }
      await checking.expectUser('ada');
      expect(await onlyCalling.whoAmI()).toBeNull();
    });
  }
}

export const BETTER_AUTH_SUBJECTS: Subject[] = [
  { ...betterAuth('cookie'), more: keptAlive },
  betterAuth('bearer'),
];
