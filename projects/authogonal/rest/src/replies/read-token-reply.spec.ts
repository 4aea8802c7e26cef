import fc from 'fast-check';
import { ACCESS, GRANTS, RECEIVED_AT, REFRESH } from './grants.fixture';
import { readTokenReply } from './read-token-reply';

const SEEDED = { seed: 4, numRuns: 200 };
const token = fc.stringMatching(/^[A-Z][0-9][\w.~+/-]{14,40}$/);

function errorOf(...input: Parameters<typeof readTokenReply>) {
  try {
    return readTokenReply(...input) as never;
  } catch (error) {
    return error as { code: string; message: string };
  }
}

describe('readTokenReply', () => {
  for (const { server, body, headers, expected } of GRANTS) {
    it(`reads ${server}, parsed or as text`, () => {
      const options = { headers: new Headers(headers), now: RECEIVED_AT };
      expect(readTokenReply(body, options)).toEqual({ accessToken: ACCESS, ...expected });
      expect(readTokenReply(JSON.stringify(body), options)).toEqual({
        accessToken: ACCESS,
        ...expected,
      });
    });
  }

  it('reads names in any letter case and separator style, at the top or one level down', () => {
    const spelling = fc.tuple(
      fc.constantFrom('', '_', '-', ' ', '.'),
      fc.constantFrom<(word: string) => string>(
        (word) => word,
        (word) => word.toUpperCase(),
        (word) => word[0]!.toUpperCase() + word.slice(1),
      ),
    );
    const wrapper = fc.constantFrom('', 'data', 'Result', 'tokens', 'token', 'session', 'user');
    const lifetime = fc.integer({ min: 1, max: 99_999_999 });
    fc.assert(
      fc.property(spelling, wrapper, token, token, lifetime, ([gap, cased], group, a, r, life) => {
        const name = (words: string) => words.split(' ').map(cased).join(gap);
        const fields = {
          [name('id token')]: 'other',
          [name('token type')]: 'bearer',
          [name('access token')]: a,
          [name('refresh token')]: r,
          [name('expires in')]: life,
        };
        expect(readTokenReply(group ? { [group]: fields } : fields)).toEqual({
          accessToken: a,
          refreshToken: r,
          expiresIn: life,
        });
      }),
      SEEDED,
    );
  });

  const shapes: [string, unknown, object?][] = [
    ['a bare token and a line end', `${ACCESS}\r\n`],
    ['a bare token with its scheme', `Bearer ${ACCESS}`],
    ['a field with the scheme in it', { token: `bearer ${ACCESS}` }],
    ['a form', `access_token=${ACCESS}&expires_in=60`, { expiresIn: 60 }],
    ['a lone key', { key: ACCESS }],
    ['one token under two names', { token: ACCESS, jwt: ACCESS }],
    ['the name that says the role', { token: 'other', accessToken: ACCESS }],
    ['the top before one level down', { token: ACCESS, github: { token: 'other' } }],
    ['a token beside ones for other purposes', { data: { token: ACCESS }, csrf: { token: 'x' } }],
    ['a token beside a permission', { data: { token: ACCESS }, user: { access: 'admin' } }],
    ['an echoed remember flag', { token: ACCESS, rememberMe: 'true' }],
    ['a token in a group of its own', { token: { value: ACCESS, ttl: 60 } }, { expiresIn: 60 }],
    [
      'a group for each token',
      { access: { token: ACCESS, expiresIn: 60 }, refreshToken: { value: REFRESH, expiresIn: 90 } },
      { refreshToken: REFRESH, expiresIn: 60, refreshExpiresIn: 90 },
    ],
    [
      'a remember-me token',
      { token: ACCESS, remember_me_token: 'long', remember_me_expires_in: 90 },
      { rememberMeToken: 'long', rememberMeExpiresIn: 90 },
    ],
  ];
  for (const [title, body, more] of shapes) {
    it(`reads ${title}`, () => {
      expect(readTokenReply(body)).toEqual({ accessToken: ACCESS, ...more });
    });
  }

  it('keeps a bare token exactly as it is', () => {
    for (const bare of ['12|Ab9x', 'YWJjZGVmZw==', 'ab=cd', '123456789012345678901234567890']) {
      expect(readTokenReply(bare).accessToken).toBe(bare);
    }
  });

  it('takes the Authorization header in any scheme, unless the body names a token', () => {
    for (const value of [`Token ${ACCESS}`, ACCESS]) {
      const headers = new Headers({ Authorization: value });
      expect(readTokenReply('OK', { headers }).accessToken).toBe(ACCESS);
      expect(readTokenReply({ jwt: 'named' }, { headers }).accessToken).toBe('named');
    }
  });

  const unusable: [unknown, string][] = [
    [' \n', 'is empty, so it has no access token. Fields found: none'],
    ['Warning: deprecated\n{"token": "a"}', 'is text, not JSON'],
    ['OK', 'no access token'],
    ['200', 'no access token'],
    ['Wrong password', 'no access token'],
    ['https://example.com/home', 'no access token'],
    [[ACCESS], 'no access token'],
    [{ token: '' }, 'Fields found: token.'],
    [{ token: 'Bearer ' }, 'no access token'],
    [{ token: 12345 }, 'no access token'],
    [{ id_token: 'x', refresh_token: 'y' }, 'Fields found: id_token, refresh_token.'],
    [{ data: { ticket: 'x' } }, 'data, data.ticket. Name the right one in fields.accessToken'],
    [{ token: 'a', jwt: 'b' }, 'token, jwt could each be the accessToken'],
    [{ token: 'a', user: { accessToken: 'b' } }, 'fields.accessToken'],
    [{ token: 'a', refresh_token: 'b', refreshToken: 'c' }, 'fields.refreshToken'],
    [{ token: 'a\r\nSet-Cookie: b' }, 'illegal in a header'],
    [{ token: 'a'.repeat(65_537) }, 'over 64 KiB'],
    [{ token: 'a', padding: ' '.repeat(2 ** 20) }, 'over 1 MiB'],
    [' '.repeat(2 ** 20) + ACCESS, 'over 1 MiB'],
    ['\n<!doctype html><title>Wi-Fi</title>', 'HTML'],
    ['{"token": "a', 'not valid JSON'],
  ];
  unusable.forEach(([body, words], row) => {
    it(`refuses unusable reply ${row} with "${words}"`, () => {
      expect(errorOf(body).code).toBe('invalid-reply');
      expect(errorOf(body).message).toContain(words);
    });
  });

  it('never quotes a value, nor a key that looks like one', () => {
    fc.assert(
      fc.property(token, token, (a, b) => {
        const long = a.replace(/\./g, '').padEnd(33, 'x');
        for (const body of [{ token: a, jwt: `${b}2` }, { data: { secret: a } }, { [long]: b }]) {
          expect(errorOf(body).message).toMatch(/Fields found/);
          for (const secret of [a, b, long]) expect(errorOf(body).message).not.toContain(secret);
        }
      }),
      SEEDED,
    );
  });

  it('keeps the list of names short', () => {
    const body = Object.fromEntries(Array.from({ length: 999 }, (_, at) => [`f${at}`, at]));
    expect(errorOf(body).message).toContain('f28, f29, ….');
  });

  it('gives a token or invalid-reply for any JSON', () => {
    const key = fc.constantFrom('token', 'access', 'refresh', 'expires', 'data', '__proto__', '');
    const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), token);
    const body = fc.oneof(value, fc.dictionary(key, fc.oneof(value, fc.dictionary(key, value))));
    fc.assert(
      fc.property(body, (reply) => {
        const { code, accessToken } = errorOf(reply) as { code?: string; accessToken?: string };
        if (accessToken === undefined) expect(code).toBe('invalid-reply');
        else expect(accessToken).toMatch(/^[ -~]+$/);
      }),
      SEEDED,
    );
  });

  describe('with fields', () => {
    it('follows a path, and looks beside it for the rest', () => {
      const body = {
        token: 'other',
        data: { login: { ticket: ACCESS, refresh: REFRESH, ttl: 60 } },
      };
      expect(readTokenReply(body, { fields: { accessToken: 'data.login.ticket' } })).toEqual({
        accessToken: ACCESS,
        refreshToken: REFRESH,
        expiresIn: 60,
      });
    });

    it('takes list positions, keys with a dot, and functions', () => {
      const tokens = readTokenReply(
        { keys: [ACCESS], '.life': 60, hours: 2 },
        {
          headers: new Headers({ 'X-Renew': REFRESH }),
          fields: {
            accessToken: 'keys.0',
            expiresIn: '.life',
            refreshToken: (_, headers) => headers.get('x-renew'),
            refreshExpiresIn: (body) => Number(body['hours']) * 3600,
          },
        },
      );
      expect(tokens).toEqual({
        accessToken: ACCESS,
        refreshToken: REFRESH,
        expiresIn: 60,
        refreshExpiresIn: 7200,
      });
    });

    it('does not guess where the path leads nowhere', () => {
      for (const accessToken of ['data.key', 'constructor.name']) {
        expect(errorOf({ token: ACCESS }, { fields: { accessToken } }).code).toBe('invalid-reply');
      }
    });

    it('names a field that does not exist', () => {
      expect(errorOf({}, { fields: { token: 'a' } as never }).message).toContain(
        'fields.token is not',
      );
    });
  });
});
