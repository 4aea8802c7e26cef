import { createChallengeAnswer, createLoginCredentials } from 'authogonal/core';
import type { RestChallenge } from '../config/options';
import { REFUSED_LOGINS } from '../replies/refusals.fixture';
import { ADA, ENDPOINTS, inTurn, json, PASSWORD, plain, useServer } from '../server.fixture';

const FALLBACK = 'The credentials were not accepted.';
const TICKET = 'ticket-0123456789abcdef';

describe('a REST login', () => {
  const server = useServer();

  async function errorAfter(route: () => Response) {
    server.routes['/login'] = route;
    const app = server.open();
    expect(await app.logIn()).toBeFalse();
    return app.state().error;
  }

  for (const { server: name, status, body, message = FALLBACK, ...details } of REFUSED_LOGINS) {
    it(`shows why ${name} refused it`, async () => {
      expect(await errorAfter(json(body, status))).toEqual({
        code: 'invalid-credentials',
        message,
        status,
        ...details,
      });
    });
  }

  it('is refused by a flag under status 200', async () => {
    const error = await errorAfter(json({ success: false, message: 'Account locked' }));
    expect(error).toEqual({ code: 'invalid-credentials', message: 'Account locked', status: 200 });
  });

  it('shows neither an error page nor the password', async () => {
    for (const route of [
      plain('<h1>Denied</h1>', 401),
      json({ message: `Bad ${PASSWORD}` }, 401),
    ]) {
      expect(await errorAfter(route)).toEqual({
        code: 'invalid-credentials',
        message: FALLBACK,
        status: 401,
      });
    }
  });

  it("does not blame the password for a firewall's page", async () => {
    const warn = spyOn(console, 'warn');
    const error = await errorAfter(plain('<h1>Denied</h1>', 403));
    expect([error?.code, error?.status]).toEqual(['unavailable', 403]);
    expect(warn).toHaveBeenCalledOnceWith(jasmine.stringContaining('Check xsrf'));
  });

  it('says how long to wait after too many attempts', async () => {
    expect(await errorAfter(json({ message: 'Slow down.' }, 429, { 'Retry-After': '60' }))).toEqual(
      {
        code: 'too-many-attempts',
        message: 'Slow down.',
        status: 429,
        retryAfter: 60,
      },
    );
  });

  it('is refused by a status in rejectOn, in the words of the server', async () => {
    server.routes['/login'] = json({ message: 'No such user.' }, 404);
    const app = server.open({ login: { url: '/login', rejectOn: [404] } });
    await app.logIn();
    expect(app.state().error).toEqual({
      code: 'invalid-credentials',
      message: 'No such user.',
      status: 404,
    });
  });

  it('does not show a message of success as the reason for a missing token', async () => {
    spyOn(console, 'warn');
    const error = await errorAfter(json({ code: 0, message: 'Welcome back!' }));
    expect(error?.code).toBe('invalid-reply');
    expect(error?.message).not.toContain('Welcome');
  });

  it('sends extra fields, which cannot displace the password and are as secret', async () => {
    const extra = { captcha: 'proof-1', password: 'other' };
    const credentials = createLoginCredentials({ userId: 'ada', password: PASSWORD, extra });
    server.routes['/login'] = json({ errors: { captcha: ['proof-1 is stale', 'is wrong'] } }, 422);
    const app = server.open();
    await app.manager.manualLogin(credentials);
    expect(JSON.parse(server.last('/login').body)).toEqual({
      captcha: 'proof-1',
      username: 'ada',
      password: PASSWORD,
      remember: false,
    });
    expect(app.state().error?.fields).toEqual({ captcha: ['is wrong'] });
    expect(JSON.stringify(app.state())).not.toContain('proof-1');

    const own = server.open({ login: { url: '/login', body: ({ extra }) => [extra['captcha']] } });
    await own.manager.manualLogin(credentials);
    expect(server.last('/login').body).toBe('["proof-1"]');
    await own.logIn();
    expect(server.last('/login').body).toBe('[null]');
  });

  it("does not show a failing server's words", async () => {
    const error = await errorAfter(json({ message: 'SQLSTATE at db-7' }, 500));
    expect(error?.code).toBe('unavailable');
    expect(error?.message).not.toContain('SQLSTATE');
  });

  it('points to the option whose URL is wrong', async () => {
    const warn = spyOn(console, 'warn');
    await errorAfter(plain(null, 404));
    expect(warn).toHaveBeenCalledOnceWith(
      jasmine.stringContaining('restBackend.login got status 404'),
    );
  });

  it('warns, with names and no values, where it finds no refresh token to renew with', async () => {
    const warn = spyOn(console, 'warn');
    await server.signedIn();
    server.routes['/login'] = json({ token: 'access-1', renewalTicket: TICKET });
    await server.signedIn({ ...ENDPOINTS, refresh: undefined });
    expect(warn).not.toHaveBeenCalled();
    await server.signedIn();
    expect(warn).toHaveBeenCalledOnceWith(
      jasmine.stringMatching(/found: token, renewalTicket\..*fields.refreshToken/),
    );
    expect(String(warn.calls.argsFor(0))).not.toContain(TICKET);
  });

  describe('with a second factor', () => {
    const byTicket: RestChallenge = {
      url: '/otp',
      when: ({ body }) => body['ticket'],
      body: ({ answer, reply }) => ({ code: answer, ticket: reply.body['ticket'] }),
    };
    const granted = json({ token: 'access-1' });

    async function challenged(challenge: RestChallenge) {
      const app = server.open({ ...ENDPOINTS, challenge });
      expect(await app.logIn()).toBeFalse();
      const answer = (code: string) => app.manager.manualLogin(createChallengeAnswer(code));
      return { ...app, answer };
    }

    beforeEach(() => (server.routes['/login'] = json({ ticket: TICKET, phone: '…42' })));

    it('shows the challenge but not its ticket, and allows another try', async () => {
      server.routes['/otp'] = inTurn(json({ detail: 'Wrong code.' }, 401), granted);
      const app = await challenged(byTicket);
      expect(app.state().challenge).toEqual({ type: 'totp' });

      expect(await app.answer('000000')).toBeFalse();
      expect(app.state().error).toEqual({
        code: 'invalid-credentials',
        message: 'Wrong code.',
        status: 401,
      });
      expect(JSON.stringify(app.state())).not.toContain(TICKET);

      expect(await app.answer('123456')).toBeTrue();
      expect(JSON.parse(server.last('/otp').body)).toEqual({ code: '123456', ticket: TICKET });
      expect([app.state().user, app.state().challenge]).toEqual([ADA, undefined]);
    });

    it('takes a new ticket from a refusal, and shows no words that quote a secret', async () => {
      const next = `${TICKET}-2`;
      server.routes['/otp'] = inTurn(
        json({ ticket: next, message: `Use ${next}` }, 400),
        json({ message: `Not for ${PASSWORD}` }, 400),
      );
      const app = await challenged(byTicket);
      for (const code of ['000000', '111111']) {
        await app.answer(code);
        expect(app.state().error?.message).toBe(FALLBACK);
      }
      expect(server.last('/otp').body).toContain(next);
    });

    it('goes through several steps, each with its type and details', async () => {
      server.routes['/otp'] = inTurn(json({ ticket: 'second' }), granted);
      const app = await challenged({
        url: '/otp',
        when: byTicket.when,
        type: ({ body }) => (body['phone'] ? 'sms' : 'email'),
        details: ({ body }) => ({ phone: body['phone'], mfa_token: body['ticket'] }),
      });
      expect(app.state().challenge).toEqual({ type: 'sms', details: { phone: '…42' } });
      await app.answer('1');
      expect(app.state().challenge?.type).toBe('email');
      expect(await app.answer('2')).toBeTrue();
      expect(server.last('/otp').body).toBe('{"code":"2"}');
    });

    it('repeats the login with the code where the server asks with a 401', async () => {
      server.routes['/login'] = inTurn(json({ detail: 'RequiresTwoFactor' }, 401), granted);
      const app = await challenged({
        url: '/login',
        when: ({ body }) => body['detail'] === 'RequiresTwoFactor',
        body: ({ userId, password, answer }) => [userId, password, answer],
      });
      expect(await app.answer('123456')).toBeTrue();
      expect(JSON.parse(server.last('/login').body)).toEqual(['ada', PASSWORD, '123456']);
    });

    it('asks nothing of a user who has none', async () => {
      server.routes['/login'] = plain('bare-token-1');
      const app = await server.signedIn({ ...ENDPOINTS, challenge: byTicket });
      expect(app.state().challenge).toBeUndefined();
    });
  });
});
