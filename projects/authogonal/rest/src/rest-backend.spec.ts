import type { Relay } from 'authogonal/core';
import { ACCESS, GRANTS } from './replies/grants.fixture';
import { REFUSED_RENEWALS } from './replies/refusals.fixture';
import { ADA, ENDPOINTS, inTurn, json, PASSWORD, plain, useServer } from './server.fixture';

describe('restBackend', () => {
  const server = useServer();
  const sent = (path: string) => {
    const { request, body } = server.last(path);
    return [request.method, request.headers.get('authorization'), body && JSON.parse(body)];
  };

  it('logs in, renews on a 401 and logs out, given only URLs', async () => {
    const app = await server.signedIn();
    expect(app.state().user).toEqual(ADA);
    server.routes['/api/ping'] = inTurn(plain(null, 401), json({}));
    expect((await app.api('/api/ping')).status).toBe(200);
    await app.manager.logout();

    expect(sent('/login')).toEqual([
      'POST',
      null,
      { username: 'ada', password: PASSWORD, remember: true },
    ]);
    expect(sent('/me')).toEqual(['GET', 'Bearer access-1', '']);
    expect(sent('/refresh')).toEqual(['POST', null, { refreshToken: 'refresh-1' }]);
    expect(sent('/api/ping')).toEqual(['GET', 'Bearer access-2', '']);
    expect(sent('/logout')).toEqual(['POST', 'Bearer access-2', { refreshToken: 'refresh-2' }]);
    expect(server.header('/login', 'content-type')).toBe('application/json');
    expect(server.header('/login', 'accept')).toBe('application/json');
    expect(server.last('/login').request.credentials).toBe('same-origin');
    expect(server.last('/logout').request.keepalive).toBeTrue();
  });

  for (const { server: name, body, status, headers } of GRANTS) {
    it(`logs in to ${name}`, async () => {
      const text = typeof body === 'string' ? body : JSON.stringify(body);
      server.routes['/login'] = plain(text, status, { ...headers, 'Content-Type': 'text/html' });
      await server.signedIn();
      expect(server.header('/me', 'authorization')).toBe(`Bearer ${ACCESS}`);
    });
  }

  for (const { server: name, status, body } of REFUSED_RENEWALS) {
    it(`ends the session when ${name} refuses a renewal`, async () => {
      const app = await server.signedIn();
      server.routes['/refresh'] = body ? json(body, status) : plain(null, status);
      expect(await app.manager.onAccessExpired()).toBeFalse();
      expect([app.state().status, app.state().error?.code]).toEqual([
        'anonymous',
        'session-expired',
      ]);
    });
  }

  const refusals = {
    'a 419': plain('<html>', 419),
    'a false flag': json({ success: false }),
    'an OAuth error with status 200': json({ error: 'invalid_grant' }),
    'a status in rejectOn': plain('<html>', 500),
  };
  for (const [title, route] of Object.entries(refusals)) {
    it(`ends the session over ${title}`, async () => {
      const app = await server.signedIn({
        ...ENDPOINTS,
        refresh: { url: '/refresh', rejectOn: [500] },
      });
      server.routes['/refresh'] = route;
      await app.manager.onAccessExpired();
      expect([app.state().status, app.state().error?.code]).toEqual([
        'anonymous',
        'session-expired',
      ]);
    });
  }

  it("takes a renewal's token whatever else the reply says", async () => {
    const app = await server.signedIn();
    server.routes['/refresh'] = json({ token: 'access-2', ok: false });
    await app.manager.onAccessExpired();
    expect(await app.manager.getAccessToken()).toBe('access-2');
  });

  const outages = {
    'a 503': [json({ message: 'refresh-1 is in a queue' }, 503), 'unavailable'],
    "a firewall's 403 page": [plain('<html>refresh-1</html>', 403), 'unavailable'],
    "a proxy's 400 page": [plain('<html>refresh-1</html>', 400), 'unavailable'],
    'a 404': [plain('refresh-1', 404), 'unavailable'],
    'a network failure': [() => Promise.reject(new TypeError('refresh-1')), 'unavailable'],
    'an HTML page with status 200': [plain('<html>refresh-1</html>'), 'invalid-reply'],
    'a reply with no token': [json({ echo: 'refresh-1' }), 'invalid-reply'],
    'a reply over 1 MiB': [json({ token: 'a', more: ' '.repeat(2 ** 20) }), 'invalid-reply'],
  } as const;
  for (const [title, [route, code]] of Object.entries(outages)) {
    it(`keeps the session over ${title}, and shows none of its words`, async () => {
      const stored = server.watchStorage();
      const app = await server.signedIn();
      server.routes['/refresh'] = route;
      await app.manager.onAccessExpired();
      expect([app.state().status, app.state().error?.code]).toEqual(['authenticated', code]);
      expect(JSON.stringify(app.state())).not.toContain('refresh-1');
      expect(stored()).toContain('refresh-1');
    });
  }

  it('has the core wait as long as Retry-After says', async () => {
    const app = await server.signedIn();
    server.routes['/refresh'] = json({}, 429, { 'Retry-After': '600' });
    const timers = spyOn(window, 'setTimeout').and.callThrough();
    await app.manager.onAccessExpired();
    expect(timers.calls.allArgs().some(([, ms = 0]) => ms >= 600_000 && ms < 602_000)).toBeTrue();
  });

  it('keeps the refresh token when a renewal brings none', async () => {
    const app = await server.signedIn();
    server.routes['/refresh'] = json({ access: 'access-2', refresh: '' });
    await app.manager.onAccessExpired();
    await app.manager.onAccessExpired();
    expect(server.paths().filter((path) => path === '/refresh').length).toBe(2);
    expect(sent('/refresh')[2]).toEqual({ refreshToken: 'refresh-1' });
  });

  it('falls back to the remember-me token', async () => {
    server.routes['/login'] = json({ token: 'access-1', refresh: 'r', rememberMeToken: 'long-1' });
    server.routes['/refresh'] = plain(null, 401);
    server.routes['/remember'] = json({ token: 'access-3' });
    const app = await server.signedIn({ ...ENDPOINTS, rememberMe: '/remember' });
    await app.manager.onAccessExpired();
    expect(sent('/remember')).toEqual(['POST', null, { rememberMeToken: 'long-1' }]);
    expect(await app.manager.getAccessToken()).toBe('access-3');
  });

  it('uses a token that cannot be renewed until it is refused, and stores no other', async () => {
    const stored = server.watchStorage();
    server.routes['/login'] = json({
      token: 'access-1',
      refresh: 'idle-1',
      rememberToken: 'idle-2',
    });
    const options = { login: '/login', user: '/me' };
    await server.signedIn(options);
    expect(stored()).not.toContain('idle');
    const app = server.open(options);
    expect(await app.manager.silentLogin()).toBeTrue();
    server.routes['/api/ping'] = server.routes['/me'] = plain(null, 401);
    expect((await app.api('/api/ping')).status).toBe(401);
    expect(app.state().error?.code).toBe('session-expired');
  });

  it('renews with the latest access token where the server wants that', async () => {
    const app = await server.signedIn({ ...ENDPOINTS, renewWith: 'accessToken' });
    await app.manager.onAccessExpired();
    expect(sent('/refresh')).toEqual(['POST', 'Bearer access-1', '']);
    await app.manager.onAccessExpired();
    expect(sent('/refresh')).toEqual(['POST', 'Bearer access-2', '']);
    await app.manager.logout();
    expect(sent('/logout')).toEqual(['POST', 'Bearer access-2', {}]);
  });

  it('hands a relay the request that spends the token, and no other', async () => {
    const relayed: string[] = [];
    const relay: Relay = {
      ɵlink: () => ({
        wrap: (backend) => backend,
        renew: (token, exchange) =>
          exchange(async (url) => (relayed.push(token, url), Response.json({ token: 'relayed' }))),
      }),
    };
    server.routes['/csrf'] = plain(null, 204);
    const app = await server.signedIn({ ...ENDPOINTS, relay, xsrf: { url: '/csrf' } });
    server.calls = [];
    await app.manager.onAccessExpired();
    expect([relayed, server.paths()]).toEqual([['refresh-1', '/refresh'], ['/csrf']]);
    expect(await app.manager.getAccessToken()).toBe('relayed');
  });

  it('maps the fields of logins and renewals', async () => {
    server.routes['/login'] = json({ ticket: 'access-1', stub: 'refresh-1' });
    server.routes['/refresh'] = json({ ticket: 'access-2' });
    const warn = spyOn(console, 'warn');
    const failed = server.open();
    await failed.logIn();
    expect(warn.calls.mostRecent().args[0]).toContain(
      'ticket, stub. Name the right one in fields.accessToken',
    );

    const fields = { accessToken: 'ticket', refreshToken: 'stub' };
    const app = await server.signedIn({ ...ENDPOINTS, fields });
    await app.manager.onAccessExpired();
    expect(await app.manager.getAccessToken()).toBe('access-2');
  });
});
