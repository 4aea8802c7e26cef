import { AuthError, type AuthErrorInfo, AuthRejection, toErrorInfo } from './auth-error';
import { classify, type ErrorClassifier, statusOf, toOutage } from './classify';
import { quotesSecret } from './quotes-secret';

const REFUSED = 'The credentials were not accepted.';

/** Says why a login failed, in the service's own words where it chose them and they quote no secret. */
export function describeLoginError(
  error: unknown,
  { credentials }: { readonly credentials: object },
  classifier?: ErrorClassifier,
): AuthErrorInfo {
  const worded = error instanceof AuthError || error instanceof AuthRejection;
  const info: AuthErrorInfo =
    classify(error, classifier) === 'rejection'
      ? { code: 'invalid-credentials', message: (worded && error.message) || REFUSED }
      : toErrorInfo(error instanceof AuthError && !statusOf(error) ? error : toOutage(error));

  const secrets = Object.values({ _: credentials, ...credentials, userId: undefined });
  return quotesSecret(info.message, secrets) ? { ...info, message: REFUSED } : info;
}
