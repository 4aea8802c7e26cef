import { expect, test } from '@playwright/test';
import { setTimeout as sleep } from 'node:timers/promises';
import { CONDA_PYTHON } from './install';
import { type Lab, SHORT_LIFETIME } from './lab';
import { launch, launchSimpleJwt } from './launch';
import type { Subject } from './steps';
import { PASSWORD } from './visitor';

const TAKEN = 'A user with that username already exists.';
const taken = { message: TAKEN, fields: { username: [TAKEN] } };
const fields = (username: string) => ({ username, password: PASSWORD });

const sessions: Subject = {
  recipe: 'Django sessions',
  launch: () => launch(CONDA_PYTHON, ['django/sessions_server.py']),
  refusal: { message: 'The credentials were not accepted.', status: 200 },
  signUp: {
    url: '/api/signup/',
    fields: (username) => ({ username, password1: PASSWORD, password2: PASSWORD }),
    signsIn: true,
    taken,
  },
  more: formRedirects,
};

function formRedirects({ control, visit, signedIn }: Lab): void {
  test.afterEach(() => control('redirects'));

  for (const place of ['the app', 'another origin']) {
    test(`a login that redirects to ${place}, on failure too, is settled`, async () => {
      const visitor = await visit();
      const { port } = new URL(visitor.page.url());
      // The same server by another name, where the page may read nothing.
      const target = place === 'the app' ? '/' : `http://localhost:${port}/`;
      await control('redirects', { success: target, failure: target });
      expect(await visitor.logIn('ada', 'wrong-horse')).toBe(false);
      await visitor.expectAnonymous('invalid-credentials');
      expect(await visitor.logIn('ada')).toBe(true);
      await visitor.expectUser('ada');
      expect(await visitor.logIn('ada', 'wrong-horse')).toBe(false);
    });
  }

  test("a dead cookie ends the session on @login_required's redirect", async () => {
    const ada = await signedIn();
    expect(await ada.whoAmI('GET', '/api/plain/')).toBe('ada');
    await control('revoke');
    await ada.whoAmI('GET', '/api/plain/');
    await ada.expectAnonymous('session-expired');
  });
}

function allauth(recipe: string, mode: string): Subject {
  const wrong = 'The username and/or password you specified are not correct.';
  return {
    recipe,
    launch: () => launch(CONDA_PYTHON, ['django/allauth_server.py', mode]),
    refusal: {
      message: wrong,
      status: 400,
      serverCode: 'username_password_mismatch',
      fields: { password: [wrong] },
    },
    signUp: {
      url: `/_allauth/${mode === 'browser' ? 'browser' : 'app'}/v1/auth/signup`,
      fields,
      signsIn: true,
      taken: { ...taken, serverCode: 'username_taken' },
    },
  };
}

function lateLogout({ control, newProfile, visit }: Lab): void {
  test('logout revokes with an access token that has expired', async () => {
    const profile = await newProfile();
    await profile.clock.install();
    const ada = await visit(profile);
    await control('lifetime', { seconds: SHORT_LIFETIME });
    // With the page's clock stopped no timer renews, so the token really runs out.
    await profile.clock.pauseAt(Date.now() + 1000);
    expect(await ada.logIn('ada')).toBe(true);
    await sleep((SHORT_LIFETIME + 0.5) * 1000);

    const answers: string[] = [];
    ada.page.on('response', (reply) =>
      answers.push(`${reply.request().method()} ${reply.status()}`),
    );
    let renewed: string | undefined;
    await ada.page.route('**/tokens/refresh', async (route) => {
      const response = await route.fetch();
      renewed ??= (await response.json()).data?.refresh_token;
      await route.fulfill({ response });
    });
    await ada.logOut();
    // This server answers a logout with 401 whether it has ended the session or not.
    await expect.poll(() => answers).toEqual(['DELETE 401', 'POST 200', 'DELETE 401']);
    const url = new URL('/_allauth/app/v1/tokens/refresh', ada.page.url()).href;
    const retry = await profile.request.post(url, { data: { refresh_token: renewed } });
    expect([typeof renewed, retry.status()]).toEqual(['string', 400]);
  });
}

const simpleJwt: Subject = {
  recipe: 'SimpleJWT',
  launch: launchSimpleJwt,
  renews: true,
  refusal: { message: 'No active account found with the given credentials', status: 401 },
  signUp: { url: '/api/signup/', fields, signsIn: true, taken },
};

export const DJANGO_SUBJECTS: Subject[] = [
  sessions,
  allauth('django-allauth, browser', 'browser'),
  allauth('django-allauth, app token', 'app'),
  { ...allauth('django-allauth, JWT', 'jwt'), renews: true, more: lateLogout },
  simpleJwt,
];
