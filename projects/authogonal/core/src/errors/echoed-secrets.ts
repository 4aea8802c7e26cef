import { pathOf } from './field-errors';
import { DEEPEST, partsOf, plainName } from './reply-parts';

const SECRET_NAME = /pass(word|wd|phrase|code)|pwd|secret|token|captcha|(^|\.)(t?otp|pin|cv[vc])$/;
/** Where validators repeat what they were sent. */
const ECHO = /^(input|received|original|target|(rejected|attempted|invalid)?values?)$/;

/** The strings that data holds under names like `password` or `token`. */
export function secretsIn(data: unknown, field = '', depth = 0): string[] {
  if (typeof data === 'string') return SECRET_NAME.test(plainName(field)) ? [data] : [];
  if (depth > DEEPEST) return [];
  return partsOf(data).flatMap(([name, part]) => secretsIn(part, `${field}.${name}`, depth + 1));
}

/** The secrets that an error reply repeats from the request. Its messages may quote them too. */
export function echoedSecrets(reply: unknown, field = '', depth = 0): string[] {
  if (depth > DEEPEST) return [];
  const about = `${field}.${pathOf(reply)}`.replace(/\.$/, '');
  return partsOf(reply).flatMap(([name, part]) =>
    ECHO.test(plainName(name))
      ? secretsIn(part, about)
      : echoedSecrets(part, `${about}.${name}`, depth + 1),
  );
}
