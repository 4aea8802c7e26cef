import type { RestBackendOptions } from '../config/options';
import { restBackend } from '../rest-backend';
import { ADA, ENDPOINTS, json, plain, useServer } from '../server.fixture';

describe('a REST logout', () => {
  const server = useServer();
  const SESSION = { ...ENDPOINTS, refresh: undefined, cookie: 'session' } as const;
  const revoke = (options: RestBackendOptions) =>
    restBackend(options).revoke!(
      { accessToken: 'access-1', refreshToken: 'refresh-1' },
      { credentialType: 'password', reason: 'user' },
    ) as Promise<void>;

  it('starts its request before it returns', async () => {
    const done = revoke({ ...SESSION, xsrf: { url: '/csrf' } });
    expect(window.fetch).toHaveBeenCalledOnceWith(
      '/logout',
      jasmine.objectContaining({ keepalive: true }),
    );
    await done;
  });

  for (const [title, tokens, calls] of [
    ['once more where the refusal led to a new XSRF token', ['old', 'new', 'newer'], 2],
    ['once where the XSRF token is the same', ['old', 'old'], 1],
  ] as const) {
    it(`is sent ${title}`, async () => {
      const count = (path: string) => server.paths().filter((it) => it === path).length;
      server.routes['/logout'] = json({}, 419);
      const token = () => tokens[count('/me')];
      await expectAsync(revoke({ ...SESSION, xsrf: { token } })).toBeRejected();
      expect(count('/logout')).toBe(calls);
      expect(server.header('/logout', 'x-xsrf-token')).toBe(tokens[calls - 1]!);
    });
  }

  const nobody = json({}, 403);
  const table: [string, RestBackendOptions, () => Response, string, (() => Response)?][] = [
    ['a page', ENDPOINTS, plain('<p>Bye'), 'told'],
    ['an expired access token', ENDPOINTS, json({}, 401), 'rejection'],
    ['a 401 in an envelope', ENDPOINTS, json({ code: 401 }), 'rejection'],
    ['a 503', ENDPOINTS, plain(null, 503), 'outage'],
    ['a 401 to a cookie', SESSION, json({}, 401), 'told'],
    ['a 403 to a dead cookie', SESSION, json({}, 403), 'told', nobody],
    ['a 403 to a live cookie', SESSION, json({}, 403), 'inconclusive'],
  ];
  for (const [title, options, route, outcome, user = json(ADA)] of table) {
    it(`reports ${outcome} for ${title}`, async () => {
      server.routes['/logout'] = route;
      server.routes['/me'] = user;
      expect(
        await revoke(options).then(
          () => 'told',
          (error) => error.ɵverdict,
        ),
      ).toBe(outcome);
    });
  }
});
