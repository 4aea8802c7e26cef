import { readRefusal } from './refusal';

describe('readRefusal', () => {
  const table: [unknown, string][] = [
    ['Account locked', 'Account locked'],
    [{ error: 'invalid_grant', error_description: 'Account disabled' }, 'Account disabled'],
    [{ error: 'Bad Request', message: ['email must be an email'] }, 'email must be an email'],
    [{ password: ['This field may not be blank.'] }, 'This field may not be blank.'],
    [{ Title: 'Unauthorized', Detail: 'Passwort ungültig' }, 'Passwort ungültig'],
    [{ message: '<strong>Error:</strong>\n try <a href="/x">again</a>.' }, 'Error: try again.'],
    [{ message: 'No<<b>img src=x onerror=alert(1)>.' }, 'No.'],
    [{ message: 'No user <ada@example.com> & 1 < 2' }, 'No user <ada@example.com> & 1 < 2'],
    [{ message: '🔒'.repeat(301) }, `${'🔒'.repeat(300)}…`],
    [{ message: `${'x'.repeat(295)} two  words` }, ''],
    [{ error: 'auth.failed', trace: 'at Login.run' }, ''],
    [{ error: { error: { error: { error: { error: { error: 'Too deep' } } } } } }, ''],
    [undefined, ''],
  ];
  for (const [body, words] of table) {
    it(`reads ${JSON.stringify(body)?.slice(0, 60)}`, () => {
      expect(readRefusal(body, ['two  words', 'No'])).toBe(words);
    });
  }
});
