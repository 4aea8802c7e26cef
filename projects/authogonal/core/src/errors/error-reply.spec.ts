import fc from 'fast-check';
import { type ErrorReply, readErrorReply } from './error-reply';

const SECRET = 'hunter2-secret';

describe('readErrorReply', () => {
  const words: [unknown, string][] = [
    ['Account locked', 'Account locked'],
    [{ error: 'invalid_grant', error_description: 'Account disabled' }, 'Account disabled'],
    [{ error: 'Bad Request', message: ['email must be an email'] }, 'email must be an email'],
    [{ password: ['This field may not be blank.'] }, 'Password: This field may not be blank.'],
    [{ Title: 'Unauthorized', Detail: 'Passwort ungültig' }, 'Passwort ungültig'],
    [{ msg: '密码错误' }, '密码错误'],
    ['\ufeff{"message":"Sent as text."}', 'Sent as text.'],
    [{ message: '<strong>Error:</strong>\n try <a href="/x">again</a>.' }, 'Error: try again.'],
    [{ message: 'No<<b>img src=x onerror=alert(1)>.' }, 'No.'],
    [{ message: 'No user <ada@example.com> & 1 < 2' }, 'No user <ada@example.com> & 1 < 2'],
    [{ message: `é${'🔒'.repeat(300)}` }, `é${'🔒'.repeat(299)}…`],
    [{ message: `${'x'.repeat(295)} two  words` }, ''],
    [{ error: 'auth.failed', trace: ['at Login.run (login.js)'] }, ''],
    [{ error: { error: { error: { error: { error: { error: 'Too deep' } } } } } }, ''],
    ['<h1>Access denied</h1>', ''],
    ['{"message": "Cut off', ''],
    ['Notice: deprecated\n{"input": "raw data"}', ''],
    [{ message: '\u001b[31mNot valid\u001b[0m.' }, 'Not valid.'],
    [undefined, ''],
  ];
  for (const [body, message] of words) {
    it(`finds the words in ${JSON.stringify(body)?.slice(0, 60)}`, () => {
      expect(readErrorReply(body, {}, ['two  words', 'No']).message).toBe(message);
    });
  }

  // Shapes rebuilt from each framework's usual output. The expectations are model-labelled.
  const shapes: [string, unknown, ErrorReply][] = [
    [
      'a map under errors',
      { errors: { 'email or password': ['is invalid'] } },
      { message: 'Email or password is invalid.', fields: { 'email or password': ['is invalid'] } },
    ],
    [
      'a map at the top, with nested fields',
      {
        non_field_errors: ['Check the form.'],
        name: ['Too long.'],
        tags: [{}, { id: ['Not a tag.'] }],
      },
      { message: 'Check the form.', fields: { name: ['Too long.'], 'tags.1.id': ['Not a tag.'] } },
    ],
    [
      'a map of strings, with a field named message',
      { errors: { message: 'is empty', firstName: 'required' } },
      { message: 'Message is empty.', fields: { message: ['is empty'], firstName: ['required'] } },
    ],
    [
      'a map of objects',
      { message: 'Failed to save.', data: { email: { code: 'bad_email', message: 'Not valid.' } } },
      { message: 'Failed to save.', fields: { email: ['Not valid.'] } },
    ],
    [
      'a list with params',
      {
        status: 400,
        errors: [{ message: 'Pick a longer password.', code: 'short', param: 'password' }],
      },
      {
        message: 'Pick a longer password.',
        serverCode: 'short',
        fields: { password: ['Pick a longer password.'] },
      },
    ],
    [
      'a list with locations',
      { detail: [{ loc: ['body', 'address', 'zipCode'], msg: 'Field required', input: {} }] },
      {
        message: 'Address zip code: Field required',
        fields: { 'address.zipCode': ['Field required'] },
      },
    ],
    [
      'a list at the top',
      [
        { path: ['age'], message: 'Too small' },
        { path: ['age'], message: 'Not whole' },
      ],
      { message: 'Age: Too small', fields: { age: ['Too small', 'Not whole'] } },
    ],
    [
      'a list deep in an error',
      {
        error: {
          message: '2 errors occurred',
          details: { errors: [{ path: ['a'], message: 'is short' }] },
        },
      },
      { message: '2 errors occurred', fields: { a: ['is short'] } },
    ],
    [
      'a list with constraints',
      { message: [{ property: 'email', constraints: { isEmail: 'email must be an email' } }] },
      { message: 'email must be an email', fields: { email: ['email must be an email'] } },
    ],
    [
      'JSON:API',
      { errors: [{ source: { pointer: '/data/attributes/name' }, detail: 'is taken' }] },
      { message: 'Name is taken.', fields: { name: ['is taken'] } },
    ],
    [
      'RFC 9457',
      {
        type: 'https://example.com/invalid',
        title: 'Not valid.',
        errors: [{ pointer: '#/a/b', detail: 'is odd' }],
      },
      {
        message: 'A b is odd.',
        serverCode: 'https://example.com/invalid',
        fields: { 'a.b': ['is odd'] },
      },
    ],
    [
      'RFC 7807',
      { type: 'about:blank', 'invalid-params': [{ name: 'age', reason: 'must be positive' }] },
      { message: 'Age must be positive.', fields: { age: ['must be positive'] } },
    ],
    [
      'GraphQL',
      { errors: [{ message: 'Not allowed.', path: ['login'], extensions: { code: 'NO_ENTRY' } }] },
      { message: 'Not allowed.', serverCode: 'NO_ENTRY' },
    ],
    [
      'a code as the detail',
      { title: 'Unauthorized', detail: 'LockedOut' },
      { message: '', serverCode: 'LockedOut' },
    ],
    [
      'a number as the code',
      { code: 1, msg: 'Wrong password' },
      { message: 'Wrong password', serverCode: '1' },
    ],
    ['a code that repeats the status', { code: 400, error: 'Bad Request' }, { message: '' }],
    ['an echo of the input', { name: 'Ada Lovelace', roles: ['admin'] }, { message: '' }],
  ];
  for (const [title, body, expected] of shapes) {
    it(`reads ${title}`, () => expect(readErrorReply(body, { status: 400 })).toEqual(expected));
  }

  const echoes = [
    { errors: [{ path: 'password', value: SECRET, msg: `${SECRET} is weak` }] },
    { errors: [{ field: 'newPassword', rejectedValue: SECRET, defaultMessage: `No ${SECRET}` }] },
    { errors: { password: { message: `Path (${SECRET}) is short`, value: SECRET } } },
    { detail: [{ loc: ['body'], msg: `Not ${SECRET}`, input: { password: SECRET } }] },
    { message: `Not "${SECRET}"`, details: [{ path: ['password'], context: { value: SECRET } }] },
    { errors: { email: ['is taken'] }, password: SECRET, data: { password: SECRET } },
  ];
  echoes.forEach((body, row) => {
    it(`passes on no secret that the server echoes (${row})`, () => {
      expect(JSON.stringify(readErrorReply(body, {}))).not.toContain(SECRET);
    });
  });

  it('reads the wait from a header or the body', () => {
    const date = { Date: 'Thu, 01 Jan 2026 00:00:00 GMT' };
    const waits = [
      readErrorReply('', { headers: new Headers({ 'Retry-After': '60' }) }),
      readErrorReply('', { headers: { ...date, 'Retry-After': 'Thu, 01 Jan 2026 00:02:00 GMT' } }),
      readErrorReply({ retry_after: 1.5 }, {}),
      readErrorReply('7', { headers: { 'Retry-After': '-1' } }),
    ];
    expect(waits.map(({ retryAfter }) => retryAfter)).toEqual([60, 120, 2, undefined]);
  });

  it("has none of a failing server's words", () => {
    const body = { message: 'SQLSTATE at db-7', errors: { sql: ['is wrong'] } };
    expect(readErrorReply(body, { status: 500 })).toEqual({ message: '' });
  });

  it('bounds the fields, and takes any name as plain data', () => {
    const many = Array.from({ length: 500 }, (_, n) => `is wrong ${n}`);
    const { fields } = readErrorReply(
      { errors: Object.fromEntries(many.map((n) => [n, many])) },
      {},
    );
    expect(Object.values(fields!).map(({ length }) => length)).toEqual(Array(50).fill(10));
    const odd = readErrorReply('{"errors":{"__proto__":["is odd"]}}', {}).fields!;
    expect([Object.keys(odd), Object.getPrototypeOf(odd)]).toEqual([
      ['__proto__'],
      Object.prototype,
    ]);
  });

  it('reads any JSON without throwing, and without a known secret', () => {
    const key = fc.constantFrom('errors', 'message', 'path', 'code', 'detail', 'name', SECRET);
    const values = [fc.constantFrom(SECRET, `not ${SECRET}`, 'is wrong', 1, null)];
    fc.assert(
      fc.property(fc.anything({ key, values, maxDepth: 4 }), (body) => {
        expect(JSON.stringify(readErrorReply(body, {}, [SECRET]))).not.toContain(SECRET);
      }),
      { seed: 4, numRuns: 500 },
    );
  });
});
