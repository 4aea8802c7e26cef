import { AuthError, type AuthErrorInfo, AuthRejection, configError } from './auth-error';
import { describeLoginError } from './login-error';

const REFUSED = 'The credentials were not accepted.';
const TOO_MANY = 'There were too many attempts. Try again later.';
const UNAVAILABLE = 'The server is unavailable. Try again later.';

describe('describeLoginError', () => {
  const credentials = {
    userId: 'lovelace',
    password: 'a&b "horse"',
    extra: { captcha: { proof: 'proof-1' }, pin: 987654 },
  };
  const described = (error: unknown) => describeLoginError(error, { credentials });

  const table: [unknown, AuthErrorInfo][] = [
    [
      new AuthRejection('No lovelace here.'),
      { code: 'invalid-credentials', message: 'No lovelace here.' },
    ],
    [
      { status: 401, message: '/login?p=1' },
      { code: 'invalid-credentials', message: REFUSED, status: 401 },
    ],
    [{ status: 423 }, { code: 'too-many-attempts', message: TOO_MANY, status: 423 }],
    [
      { status: 429, headers: new Headers({ 'Retry-After': '86400' }) },
      { code: 'too-many-attempts', message: TOO_MANY, status: 429, retryAfter: 86_400 },
    ],
    [{ status: 0 }, { code: 'unavailable', message: UNAVAILABLE }],
    [
      { status: 403, error: '<html>' },
      { code: 'unavailable', message: UNAVAILABLE, status: 403 },
    ],
    [
      new AuthError('unavailable', 'Back at five.'),
      { code: 'unavailable', message: 'Back at five.' },
    ],
    [
      new AuthError('invalid-credentials', 'Taken.', { status: 409, serverCode: 'taken' }),
      { code: 'invalid-credentials', message: 'Taken.', status: 409, serverCode: 'taken' },
    ],
  ];
  table.forEach(([error, info], row) => {
    it(`gives ${info.code} (${row})`, () => expect(described(error)).toEqual(info));
  });

  it('sends advice to the console, and not to the form', () => {
    const warn = spyOn(console, 'warn');
    expect(described(configError('login', 'is wrong'))).toEqual({
      code: 'invalid-config',
      message: 'Signing in is not possible at the moment. Try again later.',
    });
    expect(warn).toHaveBeenCalledOnceWith(
      'Authogonal: a login failed. login is wrong.\n' +
        'See node_modules/authogonal/docs/troubleshooting.md#the-login-or-logout-call-fails',
    );
  });

  const { password } = credentials;
  const quotes = [
    password,
    encodeURIComponent(password),
    JSON.stringify(password),
    'a&amp;b &quot;horse&quot;',
    'proof-1',
    '987654',
  ];
  for (const quote of quotes) {
    it(`lets no part quote ${quote}`, () => {
      const fields = { password: [`${quote} is weak`, 'is short'], [quote]: ['is unknown'] };
      const details = { serverCode: quote, fields };
      expect(described(new AuthError('invalid-credentials', `Not ${quote}`, details))).toEqual({
        code: 'invalid-credentials',
        message: REFUSED,
        fields: { password: ['is short'] },
      });
    });
  }
});
