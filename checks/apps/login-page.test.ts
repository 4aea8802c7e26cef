// The login page that `ng add` writes.
import { AxeBuilder } from '@axe-core/playwright';
import { BACKENDS, ENDPOINTS, expect, type Tab, test } from './fixtures';

async function loginGets(tab: Tab, status: number, body: unknown, headers = {}) {
  tab.server.overrides.set(ENDPOINTS.login, (_, response) => {
    response.status(status).set(headers).send(body);
  });
  await tab.open('/login');
  await tab.fillInLogin('ada', 'wrong-horse');
  const alert = tab.page.getByRole('alert');
  await expect(alert).toHaveText(/\w/);
  return alert;
}

test('puts field errors at their inputs, and the focus on the first', async ({ tab }) => {
  const errors = {
    email: ['Enter an email address.'],
    password: ['Too short.'],
    captcha: ['Solve the puzzle.'],
  };
  const alert = await loginGets(tab, 422, { errors });
  const [username, password] = ['User name', 'Password'].map((name) =>
    tab.page.getByLabel(name, { exact: true }),
  );
  await expect(username!).toHaveAccessibleDescription('Enter an email address.');
  await expect(password!).toHaveAccessibleDescription('Too short.');
  await expect(username!).toHaveAttribute('aria-invalid', 'true');
  await expect(username!).toBeFocused();
  await expect(alert).toContainText('Solve the puzzle.');
  expect((await new AxeBuilder({ page: tab.page }).analyze()).violations).toEqual([]);

  tab.server.overrides.clear();
  await tab.fillInLogin('ada', 'wrong-horse');
  await expect(username!).toHaveAttribute('aria-invalid', 'false');
  await expect(password!).toHaveAccessibleDescription('');
});

test('says an error of several fields once, with their name', async ({ tab }) => {
  const alert = await loginGets(tab, 422, { errors: { 'email or password': ['is invalid'] } });
  await expect(alert).toHaveText(/^Email or password is invalid\.?$/i);
});

for (const [seconds, wait] of [
  [60, 'in 60 seconds'],
  [900, 'in 15 minutes'],
] as const) {
  test(`shows a wait of ${seconds} seconds`, async ({ tab }) => {
    const alert = await loginGets(tab, 429, {}, { 'Retry-After': seconds });
    await expect(alert).toHaveText(new RegExp(`^[^\\d]*too many[^\\d]*${wait}\\.$`, 'i'));
  });
}

test("keeps the server's words as text", async ({ tab }) => {
  const words = 'Type &lt;b&gt; or {{ 1 + 1 }}.';
  await loginGets(tab, 422, { errors: { password: [words] } });
  await expect(tab.page.getByLabel('Password')).toHaveAccessibleDescription(words);
});

for (const [what, status, body] of [
  ['a wrong URL', 404, 'Cannot POST /auth/login'],
  ['a reply with no token', 200, { jwt_thing: 1 }],
  ["the app's own HTML", 200, '<!doctype html><title>App</title>'],
  ['a crash', 500, { message: 'NullPointerException at AuthService.java:12' }],
] as const) {
  test(`shows nothing that is for a developer after ${what}`, async ({ tab }) => {
    const alert = await loginGets(tab, status, body);
    await expect(alert).toHaveText(/^[A-Z][a-z ,]+\.( [A-Z][a-z ,]+\.)?$/);
    await expect(alert).not.toHaveText(/token|url|reply|status|field|password/i);
  });
}

test('does not blame the password where the browser drops a cross-site cookie', async ({
  tab,
  server,
}) => {
  const api = server.origin('localhost');
  server.settings = {
    backend: {
      ...BACKENDS['a session cookie'],
      login: api + ENDPOINTS.login,
      user: api + ENDPOINTS.user,
    },
  };
  await tab.open('/login');
  await tab.fillInLogin('ada');
  await expect(tab.page.getByRole('alert')).toHaveText(/\w/);
  await expect(tab.page.getByRole('alert')).not.toHaveText(/password|SameSite/i);
  expect(server.users()).toEqual(['ada']);
  expect(await tab.run('error')).not.toMatchObject({ code: 'invalid-credentials' });
  expect(tab.console.filter((line) => /Authogonal.*cookie/s.test(line))).toHaveLength(1);
});
