import { AuthError, type AuthErrorInfo, AuthRejection, toErrorInfo } from '../errors/auth-error';
import { classify, type ErrorClassifier, statusOf, toOutage } from '../errors/classify';
import type { UserCredentials } from '../services/credentials';

const REFUSED = 'The credentials were not accepted.';
/** Anything shorter turns up in a message by chance. */
const SHORTEST_SECRET = 4;

/** Says why a login failed, in the service's own words where it chose them and they quote no secret. */
export function describeLoginError(
  error: unknown,
  { credentials }: UserCredentials,
  classifier?: ErrorClassifier,
): AuthErrorInfo {
  const worded = error instanceof AuthError || error instanceof AuthRejection;
  const info: AuthErrorInfo =
    classify(error, classifier) === 'rejection'
      ? { code: 'invalid-credentials', message: (worded && error.message) || REFUSED }
      : toErrorInfo(error instanceof AuthError && !statusOf(error) ? error : toOutage(error));

  const quotesSecret = Object.entries({ _: credentials, ...credentials }).some(
    ([field, value]: [string, unknown]) =>
      field !== 'userId' &&
      typeof value === 'string' &&
      value.length >= SHORTEST_SECRET &&
      info.message.includes(value),
  );
  return quotesSecret ? { ...info, message: REFUSED } : info;
}
