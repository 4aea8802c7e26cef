import fc from 'fast-check';
import type { RestBackendOptions } from '../config/options';
import { ENDPOINTS, json, useServer } from '../server.fixture';
import { encode } from './encode';

describe('the requests of restBackend', () => {
  const server = useServer();

  const schemes: [RestBackendOptions, string, string][] = [
    [{ scheme: 'Token' }, 'authorization', 'Token access-1'],
    [{ scheme: 'bearer' }, 'authorization', 'Bearer access-1'],
    [{ scheme: null }, 'authorization', 'access-1'],
    [{ scheme: '' }, 'authorization', 'access-1'],
    [{ tokenHeader: 'X-Auth' }, 'x-auth', 'access-1'],
    [{ tokenHeader: 'X-Auth', scheme: 'Bearer' }, 'x-auth', 'Bearer access-1'],
  ];
  for (const [options, name, value] of schemes) {
    it(`carry ${name}: ${value} for ${JSON.stringify(options)}`, async () => {
      server.routes['/login'] = json({ token: 'access-1', token_type: 'bearer' });
      const app = await server.signedIn({ ...ENDPOINTS, ...options });
      await app.api('/api/ping');
      expect([...server.last('/api/ping').request.headers]).toEqual([[name, value]]);
      expect(server.header('/me', name)).toBe(value);
    });
  }

  it("leave a caller's own token header alone", async () => {
    const app = await server.signedIn({ ...ENDPOINTS, tokenHeader: 'X-Auth' });
    await app.api('/api/ping', { headers: { 'x-auth': 'mine' } });
    expect(server.header('/api/ping', 'x-auth')).toBe('mine');
  });

  it('carry the current extra headers, to the endpoints and the API only', async () => {
    let tenant = 'a';
    const app = await server.signedIn({ ...ENDPOINTS, headers: () => ({ 'X-Tenant': tenant }) });
    tenant = 'b';
    await app.api('/api/ping');
    await app.api('/elsewhere');
    const tenants = server.calls.map(({ request }) => request.headers.get('x-tenant'));
    expect(tenants).toEqual(['a', 'a', 'b', null]);
  });

  it("take an endpoint's long form", async () => {
    const app = await server.signedIn({
      ...ENDPOINTS,
      refresh: {
        url: '/refresh',
        method: 'PUT',
        headers: ({ token }) => ({ authorization: `Bearer ${token}` }),
        body: (_, session) => ({ old: session?.accessToken }),
      },
      logout: {
        url: '/logout',
        encoding: 'form',
        headers: { authorization: null },
        body: ({ refreshToken }) => ({
          token: refreshToken,
          hint: undefined,
          all: [true, { a: 1 }],
        }),
      },
    });
    await app.manager.onAccessExpired();
    await app.manager.logout();

    expect(server.last('/refresh').request.method).toBe('PUT');
    expect(server.last('/refresh').body).toBe('{"old":"access-1"}');
    expect(server.header('/refresh', 'authorization')).toBe('Bearer refresh-1');
    expect(server.last('/logout').body).toBe('token=refresh-2&all=true&all=%7B%22a%22%3A1%7D');
    expect(server.header('/logout', 'content-type')).toBe('application/x-www-form-urlencoded');
    expect(server.header('/logout', 'authorization')).toBeNull();
  });

  it('send FormData as it is', async () => {
    const form = new FormData();
    form.set('user', 'ada');
    await server.signedIn({ ...ENDPOINTS, login: { url: '/login', body: () => form } });
    expect((await server.last('/login').request.formData()).get('user')).toBe('ada');
  });

  it('keep any password intact in a form', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme' }), (password) => {
        const { body } = encode({ password: `&a=+%${password}` }, 'form');
        expect([...new URLSearchParams(body as string)]).toEqual([
          ['password', `&a=+%${password}`],
        ]);
      }),
      { seed: 4 },
    );
  });

  it("go through the app's own fetch", async () => {
    const own = jasmine.createSpy().and.callFake(async () => Response.json({ token: 'a', id: 1 }));
    await server.signedIn({ login: '/login', fetch: own });
    expect(own).toHaveBeenCalledTimes(1);
    expect(server.calls).toEqual([]);
  });

  it('name an option whose function fails, and quote no secret', async () => {
    const warn = spyOn(console, 'warn');
    const body = () => JSON.parse('correct-horse');
    const broken: [RestBackendOptions['login'], string][] = [
      [{ url: '/login', body }, 'restBackend.login.body threw SyntaxError'],
      [
        { url: '/login', headers: ({ password }) => ({ Key: `${password}\n` }) },
        'login.headers().Key',
      ],
    ];
    for (const [login, words] of broken) {
      const app = server.open({ login });
      await app.logIn();
      expect(app.state().error?.code).toBe('invalid-config');
      expect(warn.calls.mostRecent().args[0]).toContain(words);
    }
    expect(server.calls).toEqual([]);
    expect(String(warn.calls.allArgs())).not.toContain('correct-horse');
  });

  it('send cookies beside the token on request, to the endpoints and the API only', async () => {
    const app = await server.signedIn({ ...ENDPOINTS, credentials: 'include' });
    await app.api('/api/ping');
    await app.api('/elsewhere');
    const modes = server.calls.map(({ request }) => request.credentials);
    expect(modes).toEqual(['include', 'include', 'include', 'same-origin']);
    expect(server.header('/api/ping', 'authorization')).toBe('Bearer access-1');
  });
});
