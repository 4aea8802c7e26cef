import { ADA, ENDPOINTS, inTurn, json, plain, useServer } from '../server.fixture';
import { createCookieCredentials } from './cookie-credentials';

describe('a REST back end with cookies', () => {
  const server = useServer();
  const refused = plain(null, 401);
  const REFRESH_COOKIE = { ...ENDPOINTS, cookie: 'refresh' } as const;
  const SESSION = { ...ENDPOINTS, refresh: undefined, cookie: 'session' } as const;

  for (const options of [REFRESH_COOKIE, SESSION]) {
    describe(`for the ${options.cookie}`, () => {
      it('stores no secret, and asks the server after a reload', async () => {
        const stored = server.watchStorage();
        await server.signedIn(options);
        expect(stored()).toContain('password');
        expect(stored()).not.toMatch(/(access|refresh)-1/);
        const app = server.open(options);
        expect(await app.manager.silentLogin()).toBeTrue();
        expect(app.state().user).toEqual(ADA);
        expect(server.calls.map(({ body }) => body).join()).not.toContain('refresh-1');
      });

      it('sends credentials to the endpoints and the API, and nowhere else', async () => {
        const app = await server.signedIn(options);
        await app.api('/api/ping');
        await app.api('/elsewhere');
        const modes = server.calls
          .slice(server.paths().indexOf('/login'))
          .map(({ request }) => request.credentials);
        expect(modes).toEqual(['include', 'include', 'include', 'same-origin']);
      });

      it('finds a session that it has no record of', async () => {
        expect(await server.open(options).manager.silentLogin()).toBeTrue();
      });

      it('starts anonymous, with no error, where there is none', async () => {
        server.routes['/me'] = server.routes['/refresh'] = refused;
        const app = server.open(options);
        await app.manager.silentLogin();
        expect([app.state().status, app.state().error]).toEqual(['anonymous', null]);
      });

      it('keeps an offline logout, until told to adopt a new cookie', async () => {
        server.routes['/logout'] = () => Promise.reject(new TypeError('offline'));
        await (await server.signedIn(options)).manager.logout();
        server.calls = [];
        const app = server.open(options);
        expect(await app.manager.silentLogin()).toBeFalse();
        expect(server.paths()).toEqual([]);
        expect(await app.manager.manualLogin(createCookieCredentials())).toBeTrue();
        expect(app.state().user).toEqual(ADA);
      });

      it("does not end the server's session when adopting it meets an outage", async () => {
        server.routes['/me'] = server.routes['/refresh'] = plain(null, 503);
        const app = server.open({ ...options, login: undefined });
        expect(await app.manager.manualLogin(createCookieCredentials())).toBeFalse();
        expect(app.state().error?.code).toBe('unavailable');
        expect(server.paths()).not.toContain('/logout');
      });
    });
  }

  describe('for the session, on a 401', () => {
    beforeEach(() => {
      server.routes['/login'] = plain(null, 204);
      server.routes['/api/ping'] = inTurn(refused, json({}));
    });

    it('retries where the user endpoint still knows the user', async () => {
      const app = await server.signedIn(SESSION);
      expect((await app.api('/api/ping')).status).toBe(200);
      expect(server.paths().slice(3)).toEqual(['/api/ping', '/me', '/api/ping']);
      expect(server.calls.some(({ request }) => request.headers.has('authorization'))).toBeFalse();
    });

    const nobody = [
      refused,
      plain(null, 204),
      json(null),
      json({}),
      json({ isAuthenticated: false }),
    ];
    nobody.forEach((route, row) => {
      it(`ends where the user endpoint does not (${row})`, async () => {
        const app = await server.signedIn(SESSION);
        server.routes['/me'] = route;
        expect((await app.api('/api/ping')).status).toBe(401);
        expect(app.state().error?.code).toBe('session-expired');
      });
    });

    it('renews at the refresh endpoint where there is one', async () => {
      server.routes['/refresh'] = plain('OK');
      const app = await server.signedIn({ ...SESSION, refresh: '/refresh' });
      expect((await app.api('/api/ping')).status).toBe(200);
      expect(server.paths().slice(3)).toEqual(['/api/ping', '/refresh', '/me', '/api/ping']);
    });
  });

  for (const [field, fields] of [['expiresIn'], ['life', { expiresIn: 'life' }]] as const) {
    it(`renews a session once the ${field} of its login is over`, async () => {
      server.routes['/login'] = json({ [field]: 600 });
      const app = await server.signedIn({ ...SESSION, refresh: '/refresh', fields });
      const later = Date.now() + 601_000;
      spyOn(Date, 'now').and.returnValue(later);
      await app.api('/api/ping');
      expect(server.paths().slice(3)).toEqual(['/refresh', '/me', '/api/ping']);
    });
  }
});
