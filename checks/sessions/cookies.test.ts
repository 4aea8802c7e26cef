import { expect } from '@playwright/test';
import { type App, expectUser, login, logout, reload, save, test } from './app';

const SESSION = { backend: { cookie: 'session' } } as const;

/** Delays the reply to the next save. As every reply of some servers does, it sets the cookie again. */
function delaySave(app: App): Promise<() => void> {
  return app.delayReply('/api/save', (request, response) => {
    response.cookie('access', request.cookies['access'], { httpOnly: true });
    return {};
  });
}

test('a reply after the logout does not bring ada back', async ({ app }) => {
  const server = await app.serve(SESSION);
  // The server keeps no list of sessions, so its logout only clears the cookie.
  server.routes.post('/logout', (_request, response) => response.clearCookie('access').json({}));
  const tab = await app.signedIn();
  const replying = delaySave(app);
  const saving = save(tab);
  const reply = await replying;
  await logout(tab);
  await Promise.all([
    tab.waitForEvent('requestfinished', (request) => request.url().endsWith('/api/save')),
    reply(),
  ]);
  expect([await saving, await save(tab)]).toEqual(['session-changed', '401']);
  expect(await app.cookieHolder()).toBeUndefined();
});

for (const hasLoggedOut of [true, false]) {
  test(`bob's login in another tab waits for ada's open write, ${hasLoggedOut ? 'after' : 'without'} her logout`, async ({
    app,
  }) => {
    const server = await app.serve(SESSION);
    const tab = await app.signedIn();
    const other = await app.open();
    const replying = delaySave(app);
    const saving = save(tab);
    const reply = await replying;
    if (hasLoggedOut) await logout(other);
    const loggingIn = login(other, 'bob');
    // Time enough for a login that does not wait.
    await other.waitForTimeout(700);
    expect(server.usersAt('/login').length).toBe(1);
    reply();
    await saving;
    expect(await loggingIn).toBe(true);
    await expectUser([tab, other], 'bob');
    expect([await save(tab), await app.cookieHolder()]).toEqual(['bob', 'bob']);
  });
}

test('a login that was not remembered is logged out at the server after a restart', async ({
  app,
}) => {
  const server = await app.serve(SESSION);
  await app.restart();
  await app.signedIn(false);
  await app.restart();
  expect(await app.cookieHolder()).toBe('ada');
  const tabs = [await app.open(), await app.open()];
  await expectUser(tabs, 'anonymous');
  expect([await save(tabs[0]!), server.isRevoked('ada')]).toEqual(['401', true]);
});

test("ada is not back when bob's session with another back end dies", async ({ app }) => {
  const server = await app.serve({ ...SESSION, hasTokenBackend: true });
  let isAlive = true;
  server.routes.get('/other/me', (_request, response) =>
    response.status(isAlive ? 200 : 401).json(isAlive ? { id: 'bob' } : {}),
  );
  await app.restart();
  await app.signedIn(false);
  server.logoutIsDown = true;
  await app.restart();
  const tab = await app.open();
  expect(await tab.evaluate(() => site.loginWithTokens('bobs-token'))).toBe(true);
  isAlive = false;
  await tab.evaluate(() => site.auth.reloadUser());
  await expectUser([await reload(tab), await app.open()], 'anonymous');
  expect(await app.cookieHolder()).toBe('ada');
  server.logoutIsDown = false;
  await expect.poll(() => app.cookieHolder()).toBeUndefined();
});

test("ada's save is not retried with a refresh cookie that has become bob's", async ({ app }) => {
  const server = await app.serve({ backend: { cookie: 'refresh', refresh: '/refresh' } });
  const tab = await app.signedIn();
  await app.context.request.post(`${server.origin()}/login`, { data: { username: 'bob' } });
  server.expire();
  expect([await save(tab), server.usersAt('/api/save')]).toEqual(['session-changed', ['ada']]);
  await expectUser([tab], 'bob');
});

test("ada's save does not leave while bob's login in another tab loads its user", async ({
  app,
}) => {
  const server = await app.serve(SESSION);
  const tab = await app.signedIn();
  const other = await app.open();
  const loading = new Promise<() => void>((resolve) =>
    server.routes.get('/me', (request, _response, next) =>
      server.userOf(request) === 'bob' ? resolve(next) : next(),
    ),
  );
  const loggingIn = login(other, 'bob');
  const release = await loading;
  const saving = await tab.evaluateHandle(() => ({ outcome: site.request('POST', '/api/save') }));
  release();
  expect([await loggingIn, await saving.evaluate(({ outcome }) => outcome)]).toEqual([
    true,
    'session-changed',
  ]);
  expect(server.usersAt('/api/save')).toEqual([]);
});

test('the screen and the cookie agree after a reload while a login loads its user', async ({
  app,
}) => {
  const server = await app.serve(SESSION);
  const tab = await app.signedIn();
  await logout(tab);
  let isFirst = true;
  const loading = new Promise<void>((resolve) =>
    server.routes.get('/me', (request, _response, next) =>
      server.userOf(request) && isFirst ? ((isFirst = false), resolve()) : next(),
    ),
  );
  await tab.evaluate(() => void site.login('bob'));
  await loading;
  await reload(tab);
  // Where the browser fails the open call before the page goes, the login fails and is logged out.
  const shown = await tab.evaluate(() => site.who());
  expect([
    ['bob', 'bob'],
    ['anonymous', '401'],
  ]).toContainEqual([shown, await save(tab)]);
  expect(await app.cookieHolder()).toBe(shown === 'bob' ? 'bob' : undefined);
});

test('a cookie that has changed hands ends the session of a user who has only an email', async ({
  app,
}) => {
  const server = await app.serve(SESSION);
  server.routes.get('/me', (request, response, next) =>
    server.userOf(request) ? response.json({ email: server.userOf(request) }) : next(),
  );
  const tab = await app.signedIn();
  const before = await tab.evaluate(() => site.auth.sessionId());
  await app.context.request.post(`${server.origin()}/login`, { data: { username: 'bob' } });
  await expectUser([await app.open(), tab], 'bob');
  expect(await tab.evaluate(() => site.auth.sessionId())).not.toBe(before);
});

test("a slow logout's reply does not clear the cookie of the sign-up after it", async ({ app }) => {
  const server = await app.serve(SESSION);
  server.routes.post('/api/sign-up', (_request, response) =>
    response.json(server.issue({ user: 'bob' }, response)),
  );
  const tab = await app.signedIn();
  const holding = server.hold('/logout');
  await logout(tab);
  const signingUp = tab.evaluate(() => site.loginWithReplyOf('/api/sign-up'));
  // Time enough for a sign-up that does not wait.
  await tab.waitForTimeout(700);
  (await holding).release();
  expect([await signingUp, await save(tab)]).toEqual([true, 'bob']);
});
