import {
  createLoginCredentials,
  type PasswordCredentials,
  type UserCredentials,
  ɵadvice as advice,
  ɵconfigError as configError,
  ɵisObject as isObject,
  ɵwarnDeveloper as warnDeveloper,
} from 'authogonal/core';

/** The Angular CLI defines this as false in production builds, which drops the code behind it. */
declare const ngDevMode: unknown;

/** A bare user ID and password are short for a password login. */
export function toCredentials(login: PasswordCredentials | UserCredentials): UserCredentials {
  if (!isObject(login))
    throw configError('login()', advice('takes { userId, password }, or credentials'));
  if ('credentialType' in login) return login as UserCredentials;
  if (typeof ngDevMode === 'undefined' || ngDevMode) warnOfMissingFields(login);
  return createLoginCredentials(login);
}

/** A form's value is untyped, and a misnamed input would look like a wrong password. */
function warnOfMissingFields(login: object): void {
  const missing = ['userId', 'password'].filter((field) => !(field in login));
  if (missing.length === 0) return;
  warnDeveloper(
    'the-login-or-logout-call-fails',
    `login() got no ${missing.join(' and no ')}. It takes { userId, password }, ` +
      'even if your server uses other names. Put any other fields in extra.',
  );
}
