import { InjectionToken } from '@angular/core';
import { createTokenCredentials, type LifecycleTokens, type UserCredentials } from 'authogonal';

/** Where the app's own calls start a session: a sign-up, and a login with a passkey. */
export interface LoginApi {
  readonly base: string;
  /** Turns such a call's reply into what `login()` takes. */
  toCredentials(reply: object, remember: boolean): UserCredentials;
}

/** A token only so that the demo's cookie modes can replace it. */
export const LOGIN_API = new InjectionToken<LoginApi>('LOGIN_API', {
  factory: () => ({
    base: '/api/auth',
    toCredentials: (reply, remember) =>
      createTokenCredentials(reply as LifecycleTokens, { remember }),
  }),
});
