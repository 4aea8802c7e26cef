import fc from 'fast-check';
import type { RestBackendOptions } from '../config/options';
import { withoutSecrets } from '../replies/without-secrets';
import { ADA, ENDPOINTS, json, jwt, plain, useServer } from '../server.fixture';

describe('the user of a REST session', () => {
  const server = useServer();
  const claims = { sub: 'ada', role: 'admin' };
  const token = jwt(claims);

  const table: [string, object, RestBackendOptions['user'], unknown][] = [
    ["the reply's user", { token, user: ADA }, undefined, ADA],
    ['a user one level down', { data: { token, User: ADA } }, undefined, ADA],
    ['a user that holds the token', { user: { ...ADA, token } }, undefined, ADA],
    ['the claims', { token, message: 'Welcome' }, undefined, claims],
    ['the claims on request', { token, user: ADA }, { from: 'claims' }, claims],
    ['the reply itself', { ...ADA, access: 'opaque', expires_in: 60 }, undefined, ADA],
    ['the reply on request', { ok: true, data: { ...ADA, token } }, { from: 'reply' }, ADA],
    ['what read picks', { token, me: ADA }, { from: 'reply', read: (body) => body['me'] }, ADA],
    ['reshaped claims', { token }, { read: ({ sub }) => ({ name: sub }) }, { name: 'ada' }],
  ];
  for (const [title, reply, user, expected] of table) {
    it(`is ${title}, also after a renewal and a reload`, async () => {
      server.routes['/login'] = json({ ...reply, refreshToken: 'refresh-1' });
      server.routes['/refresh'] = json({ token, rotated: true });
      const options = { ...ENDPOINTS, user };
      const first = await server.signedIn(options);
      expect(first.state().user).toEqual(expected);
      await first.manager.onAccessExpired();

      const second = server.open(options);
      await second.manager.silentLogin();
      expect(second.state().user).toEqual(expected);
      expect(server.paths()).toEqual(['/login', '/refresh']);
    });
  }

  it('names the option where nothing describes a user', async () => {
    const warn = spyOn(console, 'warn');
    const app = server.open({ login: '/login' });
    expect(await app.logIn()).toBeFalse();
    expect(app.state().error?.code).toBe('invalid-reply');
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringContaining('the user option'));
  });

  it('comes from an endpoint without its secrets, and with all else', async () => {
    const kept = { ...ADA, access: 'admin', tokens: 5, authorization: { roles: ['a'] } };
    const secrets = {
      token: 'new',
      refreshTokens: ['old'],
      password_hash: 'x',
      feed: '/?k=access-1',
    };
    server.routes['/me'] = json({ data: { ...kept, ...secrets } });
    const app = await server.signedIn({
      ...ENDPOINTS,
      user: { url: '/me', read: (body) => body['data'] },
    });
    expect(app.state().user).toEqual(kept);
  });

  for (const body of ['<!doctype html><app-root>', 'Service is starting', '']) {
    it(`is not "${body}" with status 200`, async () => {
      server.routes['/me'] = plain(body);
      const app = server.open();
      expect(await app.logIn()).toBeFalse();
      expect(app.state().error?.code).toBe('invalid-reply');
    });
  }

  const replies: [unknown, string, number?][] = [
    [null, 'anonymous'],
    [{ user: null }, 'anonymous'],
    [{ authenticated: false, username: 'guest' }, 'anonymous'],
    [{ code: 401, msg: 'Sign in' }, 'anonymous'],
    [{}, 'anonymous', 410],
    [{}, 'anonymous', 404],
    [{}, 'unavailable', 500],
    [{ data: null, errors: [{ message: 'The database is down' }] }, 'unavailable'],
    [{ id: 1, status: 401, ok: false }, 'authenticated'],
    [{ name: 'Ada', error: null }, 'authenticated'],
  ];
  for (const [body, status, code] of replies) {
    it(`leaves a reload ${status} on ${code ?? 200} ${JSON.stringify(body)}`, async () => {
      const options = { login: '/login', user: { url: '/me', rejectOn: [404] } };
      await server.signedIn(options);
      server.routes['/me'] = json(body, code);
      const app = server.open(options);
      await app.manager.silentLogin();
      expect(app.state().status).toBe(status);
    });
  }

  describe('from an endpoint that renews', () => {
    const options = { login: '/login', user: { url: '/me', renews: true } };

    it('brings the token that the next page uses', async () => {
      server.routes['/me'] = json({ user: { ...ADA, token: 'access-2', feed: '/?k=access-2' } });
      const first = await server.signedIn(options);
      expect(first.state().user).toEqual({ user: ADA });
      server.routes['/me'] = json({ user: { ...ADA, token: 'access-3' } });
      const second = server.open(options);
      await second.manager.silentLogin();
      expect(server.header('/me', 'authorization')).toBe('Bearer access-2');
      expect(await second.manager.getAccessToken()).toBe('access-3');
    });

    it('keeps the token where the reply has none', async () => {
      server.routes['/me'] = json({ ...ADA, access: 'admin', key: 'user-1' });
      const app = await server.signedIn(options);
      expect(await app.manager.getAccessToken()).toBe('access-1');
    });
  });

  it('holds no token, wherever the server put it', () => {
    const text = fc.oneof(fc.string(), fc.constantFrom(token, `Bearer ${token}`, 'refresh-1'));
    fc.assert(
      fc.property(fc.anything({ key: text, values: [text], maxDepth: 3 }), (user) => {
        const shown = JSON.stringify(
          withoutSecrets(user, { accessToken: token, refreshToken: 'refresh-1' }),
        );
        expect(shown).not.toContain(token);
        expect(shown).not.toContain('refresh-1');
      }),
      { seed: 4 },
    );
  });
});
