import { fieldsIn } from '../replies/fields';

const LOGIN_NAME = /^(email|username|login)$/;

/**
 * Whether this user has a name of the kind that was typed, an email or a username, and it is not the
 * typed one. False where that cannot be told.
 */
export function namesSomeoneElse(user: unknown, typed: string): boolean {
  const wanted = typed.trim().toLowerCase();
  const names = fieldsIn(user)
    .filter(({ stem, value }) => LOGIN_NAME.test(stem) && value && typeof value === 'string')
    .map(({ value }) => String(value).toLowerCase())
    .filter((name) => name.includes('@') === wanted.includes('@'));
  return names.length > 0 && !names.includes(wanted);
}
