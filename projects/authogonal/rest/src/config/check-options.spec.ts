import { workerRelay } from 'authogonal/core';
import { restBackend } from '../rest-backend';

describe('restBackend options', () => {
  const login = '/login';
  const when = () => true;
  const table: [unknown, string][] = [
    [undefined, 'restBackend must be an object'],
    [{}, 'restBackend.login is missing'],
    [{ loginUrl: login }, 'restBackend.loginUrl is not an option: use one of name, login,'],
    ...['', 'localhost:3000/login', '/log in', 'https://', 'https://a:b@example.com', null].map(
      (url): [unknown, string] => [{ login: url }, 'restBackend.login must be a URL'],
    ),
    [{ login: {} }, 'login.url must be a URL'],
    [{ login: { url: login, encoding: 'xml' } }, "login.encoding must be one of 'json', 'form'"],
    [{ login: { url: login, body: {} } }, 'login.body must be a function'],
    [{ login, user: { url: '/me', body: when } }, 'user.body cannot be sent with GET'],
    [{ login, user: { url: undefined } }, 'user.url must be a URL'],
    [{ login, user: { from: 'jwt' } }, 'user.from must be one of'],
    [{ login, fields: { accessToken: '' } }, 'fields.accessToken must be a string'],
    [{ login, tokenHeader: 'X Token' }, 'tokenHeader must be one word'],
    [{ login, scheme: 'Bearer ' }, 'scheme must be one word'],
    [{ login, headers: new Headers() }, 'headers must be a plain object'],
    [{ login, headers: { 'X:': 'a' } }, 'headers has a name that is illegal'],
    [{ login, headers: { 'X-Key': 'secret\n' } }, 'headers.X-Key must be a string that is legal'],
    [{ login, cookie: true }, "cookie must be one of 'refresh', 'session'"],
    [{ login, cookie: 'refresh' }, 'restBackend.refresh is missing'],
    [{ login, cookie: 'session' }, 'restBackend.user must be a URL'],
    [{ user: '/me', cookie: 'session', rememberMe: '/r' }, 'rememberMe cannot be used with cookie'],
    [
      { refresh: '/r', cookie: 'refresh', renewWith: 'accessToken' },
      'renewWith cannot be used with',
    ],
    [{ login, renewWith: 'accessToken' }, 'restBackend.refresh is missing'],
    [{ login, xsrf: { header: 'X' } }, 'xsrf.header is not an option'],
    [{ login: { url: login, rejectOn: 404 } }, 'login.rejectOn must be a list of HTTP statuses'],
    [{ login: { url: login, rejectOn: ['404'] } }, 'login.rejectOn must be a list'],
    [{ login: { url: login, xsrf: { cookie: 'a' } } }, 'login.xsrf.cookie is not an option'],
    [{ login, credentials: true }, "credentials must be one of 'include'"],
    [{ login, user: { from: 'reply', renews: true } }, 'user.renews is not an option'],
    [{ user: { url: '/me', renews: true }, cookie: 'session' }, 'user.renews cannot be used with'],
    [{ login, refresh: '/r', relay: workerRelay }, 'relay must be the result of workerRelay()'],
    [{ login, relay: workerRelay() }, 'refresh is missing: relay'],
    [{ refresh: '/r', relay: workerRelay(), fetch: when }, 'relay cannot be used with fetch'],
    [{ login, challenge: '/otp' }, 'challenge must be an object'],
    [{ login, challenge: { url: '/otp' } }, 'challenge.when must be a function'],
    [{ user: '/me', cookie: 'session', challenge: { url: '/otp', when } }, 'login is missing'],
  ];
  for (const [options, words] of table) {
    it(`refuses ${JSON.stringify(options)}`, () => {
      expect(() => restBackend(options as never)).toThrowMatching(
        ({ code, message }) =>
          code === 'invalid-config' && message.includes(words) && !message.includes('secret'),
      );
    });
  }

  it('takes undefined as not given, and touches neither cookies nor the network', () => {
    const cookie = spyOnProperty(document, 'cookie');
    const send = spyOn(window, 'fetch');
    const backend = restBackend({ name: 'bff', login: undefined, user: 'me', cookie: 'session' });
    expect(backend.name).toBe('bff');
    expect(cookie).not.toHaveBeenCalled();
    expect(send).not.toHaveBeenCalled();
  });
});
