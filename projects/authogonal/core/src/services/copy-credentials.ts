import { advice } from '../errors/advice';
import { type AuthError, configError } from '../errors/auth-error';
import type { UserCredentials } from './credentials';
import { plainCopy } from './plain-copy';

export interface CopiedCredentials {
  readonly credentials: UserCredentials;
  /** Why the login must fail, where the copy would lose something. */
  readonly problem?: AuthError;
}

/** A JSON copy, which the app can no longer change. It never throws. */
export function copyCredentials(given: UserCredentials): CopiedCredentials {
  const { credentialType } = given;
  const withData = (credentials: unknown): UserCredentials =>
    ({ credentialType, credentials }) as UserCredentials;

  const extra = (credentialType === 'password' && given.credentials?.extra) || {};
  if (Object.prototype.toString.call(extra) !== '[object Object]') {
    return {
      credentials: withData(null),
      problem: configError('extra', advice('takes a plain object')),
    };
  }
  try {
    return { credentials: withData(plainCopy(given.credentials)) };
  } catch {
    return {
      credentials: withData(null),
      problem: configError('credentials', advice('must be JSON')),
    };
  }
}
