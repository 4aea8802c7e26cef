import { expect, test } from '@playwright/test';
import { launchSimpleJwt, type Server } from '../servers/launch';
import { ACCESS_TTL, expectState, scenarios } from './scenarios';
import { type ServedPage, servePage } from './serve-page';

test.describe('Django REST framework with SimpleJWT', () => {
  let server: Server;
  let app: ServedPage;

  test.beforeAll(async () => {
    server = await launchSimpleJwt();
    await server.control('lifetime', { seconds: ACCESS_TTL });
    app = await servePage('simplejwt.page.ts');
    app.settings = { api: `${server.origin}/api` };
  });

  test.afterAll(() => {
    app?.close();
    server?.close();
  });

  function post(view: string, fields: Record<string, string>) {
    const body = new URLSearchParams(fields);
    return fetch(`${server.origin}/api/token/${view}/`, { method: 'POST', body });
  }

  scenarios({
    appUrl: () => app.origin,
    user: { username: 'ada' },
    refreshField: 'refresh',
    submitLogin: (page, password) =>
      page.evaluate(
        (credentials) => window.manager.manualLogin({ credentialType: 'password', credentials }),
        { userId: 'ada', password },
      ),
    expectRefusal: (page) =>
      expectState(page, {
        error: {
          code: 'invalid-credentials',
          message: 'No active account found with the given credentials',
        },
      }),
    isRenewal: (request) => request.url().endsWith('/token/refresh/'),
    revoke: async (refresh) => expect((await post('blacklist', { refresh })).status).toBe(200),
    isRevoked: async (token) => /blacklisted/.test(await (await post('verify', { token })).text()),
  });
});
