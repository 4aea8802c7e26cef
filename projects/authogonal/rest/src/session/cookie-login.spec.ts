import { createChallengeAnswer } from 'authogonal/core';
import type { RestBackendOptions } from '../config/options';
import { json, PASSWORD, plain, useServer } from '../server.fixture';

describe('a login to a cookie session', () => {
  const server = useServer();
  const JSON_LOGIN = {
    cookie: 'session',
    login: '/login',
    user: '/me',
    logout: '/logout',
  } as const;
  const FORM_LOGIN: RestBackendOptions = {
    ...JSON_LOGIN,
    login: { url: '/login', encoding: 'form' },
  };
  const page = plain('<form>');
  const redirectTo = (target: () => Response) => (request: Request) =>
    request.redirect === 'manual'
      ? Object.defineProperty(Response.error(), 'type', { value: 'opaqueredirect' })
      : Object.defineProperty(target(), 'redirected', { value: true });
  const logins = () => server.paths().filter((path) => path === '/login').length;
  let holder: string | undefined;

  type Answer = (request: Request) => Response;
  /** `busy` answers a login while a session lives, without reading the password. */
  function serve(right: Answer, wrong: Answer, busy?: Answer) {
    server.routes['/login'] = (request) => {
      if (holder && busy) return busy(request);
      const { body } = server.last('/login');
      if (!body.includes(PASSWORD)) return wrong(request);
      holder = /ada|bob/.exec(body)![0];
      return right(request);
    };
  }

  beforeEach(() => {
    holder = undefined;
    server.routes['/me'] = () => (holder ? json({ id: holder }) : json({}, 403))();
    server.routes['/logout'] = () => ((holder = undefined), plain(null, 204)());
  });

  const servers: [string, RestBackendOptions, Answer, Answer, Answer?][] = [
    ['shows the form again', FORM_LOGIN, redirectTo(page), page],
    ['redirects on failure too', FORM_LOGIN, redirectTo(page), redirectTo(page)],
    [
      'redirects JSON to a missing page',
      JSON_LOGIN,
      redirectTo(plain('<h1>', 404)),
      redirectTo(page),
    ],
    ['redirects while a session lives', JSON_LOGIN, json({}), json({}, 422), redirectTo(json({}))],
    ['answers 409 while a session lives', JSON_LOGIN, json({}), json({}, 400), json({}, 409)],
    ['counts from 1', JSON_LOGIN, json({ code: 1 }), json({ code: 2, msg: 'No way' })],
  ];
  for (const [title, options, ...answers] of servers) {
    describe(`where the server ${title}`, () => {
      beforeEach(() => serve(...answers));

      it('sends a right password once', async () => {
        const app = await server.signedIn(options);
        expect([app.state().user, logins()]).toEqual([{ id: 'ada' }, 1]);
        expect(server.paths()).not.toContain('/logout');
      });

      it('sends a wrong password once', async () => {
        const app = server.open(options);
        expect(await app.logIn('wrong')).toBeFalse();
        expect([app.state().error?.code, logins()]).toEqual(['invalid-credentials', 1]);
      });

      it('never signs a wrong password in as the holder of the cookie', async () => {
        holder = 'ada';
        const app = server.open(options);
        expect(await app.logIn('wrong', 'bob')).toBeFalse();
        expect(app.state().error?.code).toBe('invalid-credentials');
        expect(app.state().user).toBeNull();
      });

      it('signs the next user in over that holder', async () => {
        holder = 'ada';
        const app = server.open(options);
        expect(await app.logIn(PASSWORD, 'bob')).toBeTrue();
        expect([app.state().user, holder]).toEqual([{ id: 'bob' }, 'bob']);
      });
    });
  }

  for (const [code, earlier, user] of [
    ['right', undefined, { id: 'bob' }],
    ['right', 'ada', { id: 'bob' }],
    ['wrong', undefined, null],
    ['wrong', 'ada', null],
  ] as const) {
    it(`settles a ${code} second factor, where ${earlier ?? 'nobody'} held the cookie`, async () => {
      holder = earlier;
      server.routes['/login'] = json({ mfa: true });
      server.routes['/code'] = () => {
        if (server.last('/code').body.includes('right')) holder = 'bob';
        return page();
      };
      const app = server.open({
        ...JSON_LOGIN,
        challenge: { url: '/code', when: ({ body }) => body['mfa'] },
      });
      await app.logIn(PASSWORD, 'bob');
      expect(await app.manager.manualLogin(createChallengeAnswer(code))).toBe(!!user);
      expect(app.state().user).toEqual(user);
    });
  }

  describe('where the server says yes to any login while a session lives', () => {
    beforeEach(() => {
      holder = 'ada';
      serve(json({}), json({}, 401), json({}, 201));
      server.routes['/me'] = () =>
        (holder ? json({ id: holder, userName: holder }) : json({}, 401))();
    });

    it("never takes that for another user's password", async () => {
      const app = server.open(JSON_LOGIN);
      expect(await app.logIn('wrong', 'bob')).toBeFalse();
      expect([app.state().error?.code, app.state().user]).toEqual(['invalid-credentials', null]);
    });

    it('signs the next user in', async () => {
      expect(await server.open(JSON_LOGIN).logIn(PASSWORD, 'bob')).toBeTrue();
      expect(holder).toBe('bob');
    });
  });

  for (const userId of ['bob', ' Ada', 'ada@example.com']) {
    it(`sends the password of "${userId}" once over ada's session, where the server reads it`, async () => {
      holder = 'ada';
      server.routes['/login'] = () => ((holder = userId === 'bob' ? 'bob' : 'ada'), json({})());
      server.routes['/me'] = () => json({ username: holder })();
      expect(await server.open(JSON_LOGIN).logIn(PASSWORD, userId)).toBeTrue();
      expect(logins()).toBe(1);
      expect(server.paths()).not.toContain('/logout');
    });
  }

  for (const [url, status, expected] of [
    ['https://app.example/login?next=/me', 404, 'anonymous'],
    ['https://app.example/users/sign_in', 406, 'anonymous'],
    ['https://app.example/login', 502, 'unavailable'],
    ['https://app.example/v2/Me/?a', 404, 'unavailable'],
  ] as const) {
    it(`starts ${expected} where user redirects to ${url}, which answers ${status}`, async () => {
      const reply = () => Object.defineProperty(plain(null, status)(), 'url', { value: url });
      server.routes['/me'] = redirectTo(reply);
      const app = server.open(FORM_LOGIN);
      await app.manager.silentLogin();
      expect(app.state().status).toBe(expected);
    });
  }

  it('leaves a session alone where the server refuses plainly', async () => {
    serve(json({}), json({}, 401));
    const app = await server.signedIn(JSON_LOGIN);
    expect(await app.logIn('wrong', 'bob')).toBeFalse();
    expect([app.state().user, holder]).toEqual([{ id: 'ada' }, 'ada']);
  });

  const stuck: [string, RestBackendOptions, Answer, string][] = [
    ['is refused', JSON_LOGIN, plain(null, 403), 'unavailable'],
    ['ends nothing', JSON_LOGIN, plain(null, 204), 'invalid-config'],
    ['is not configured', { ...JSON_LOGIN, logout: undefined }, page, 'invalid-config'],
  ];
  for (const [title, options, logout, code] of stuck) {
    it(`fails where an earlier session lives and logout ${title}`, async () => {
      spyOn(console, 'warn');
      holder = 'ada';
      serve(page, page);
      server.routes['/logout'] = logout;
      const app = server.open(options);
      expect(await app.logIn('wrong', 'bob')).toBeFalse();
      expect([app.state().error?.code, app.state().user]).toEqual([code, null]);
    });
  }

  it('does not blame the password where the user endpoint is down', async () => {
    serve(page, page);
    server.routes['/me'] = plain(null, 503);
    const app = server.open(FORM_LOGIN);
    expect(await app.logIn()).toBeFalse();
    expect(app.state().error?.code).toBe('unavailable');
  });

  it('does not blame the password where the browser drops the cookie', async () => {
    const warn = spyOn(console, 'warn');
    server.routes['/login'] = json({});
    const app = server.open(JSON_LOGIN);
    expect(await app.logIn()).toBeFalse();
    expect(app.state().error?.code).not.toBe('invalid-credentials');
    expect(String(warn.calls.allArgs())).toContain('cookie');
  });
});
