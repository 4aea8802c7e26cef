import { type AuthBackend, ɵconfigError as configError } from 'authogonal/core';

/** The characters of a header's name, and of a scheme (RFC 9110, 5.6.2). */
const WORD = /^[\w!#$%&'*+.^`|~-]+$/;

/** The part of a back end that sends the token as `restBackend` does with these two options. */
export function describeTokenHeader(
  tokenHeader = 'Authorization',
  scheme = /^authorization$/i.test(tokenHeader) ? 'Bearer' : null,
): Pick<AuthBackend<never>, 'tokenHeader' | 'authorize'> {
  if (!isWord(tokenHeader)) throw configError('tokenHeader', 'takes a name, like X-Auth-Token');
  if (scheme !== null && !isWord(scheme)) throw configError('scheme', 'takes one word, or null');
  const prefix = scheme ? `${scheme.replace(/^bearer$/i, 'Bearer')} ` : '';
  return {
    tokenHeader,
    authorize: (_request, { accessToken }) => ({ [tokenHeader]: prefix + accessToken }),
  };
}

function isWord(value: unknown): boolean {
  return typeof value === 'string' && WORD.test(value);
}
