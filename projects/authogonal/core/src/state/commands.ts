import type { UserCredentials } from '../services/credentials';
import { plainCopy } from '../services/plain-copy';

/** The type of the command to log in. */
export const PERFORM_MANUAL_LOGIN = '[Auth] Perform Manual Login';
/** The type of the command to cancel the login under way. */
export const PERFORM_CANCEL_LOGIN = '[Auth] Perform Cancel Login';
/** The type of the command to restore the stored session. */
export const PERFORM_SILENT_LOGIN = '[Auth] Perform Silent Login';
/** The type of the command to renew the tokens now. */
export const PERFORM_REFRESH_LOGIN = '[Auth] Perform Refresh Login';
/** The type of the command to log out. */
export const PERFORM_LOGOUT = '[Auth] Perform Logout';

/* eslint-disable @typescript-eslint/consistent-type-definitions -- Redux's UnknownAction needs an implicit index signature, which interfaces lack. */
/** The command to log in. */
export type PerformManualLoginAction = {
  type: typeof PERFORM_MANUAL_LOGIN;
  credentials: UserCredentials;
};
/** The command to cancel the login under way. */
export type PerformCancelLoginAction = { type: typeof PERFORM_CANCEL_LOGIN };
/** The command to restore the stored session. */
export type PerformSilentLoginAction = { type: typeof PERFORM_SILENT_LOGIN };
/** The command to renew the tokens now. */
export type PerformRefreshLoginAction = { type: typeof PERFORM_REFRESH_LOGIN };
/** The command to log out. */
export type PerformLogoutAction = { type: typeof PERFORM_LOGOUT };

/**
 * Makes the command to log in. The command holds a non-enumerable copy of the secret data. So
 * loggers do not print it, and a store that freezes actions freezes only the copy.
 */
export function performManualLogin({
  credentialType,
  credentials,
}: UserCredentials): PerformManualLoginAction {
  const hidden = Object.defineProperty({ credentialType }, 'credentials', {
    value: plainCopy(credentials),
  });
  return { type: PERFORM_MANUAL_LOGIN, credentials: hidden as UserCredentials };
}

/** Makes the command to cancel the login under way, for a saga, an epic or an effect to carry out. */
export function performCancelLogin(): PerformCancelLoginAction {
  return { type: PERFORM_CANCEL_LOGIN };
}

/** Makes the command to restore the stored session, for a saga, an epic or an effect to carry out. */
export function performSilentLogin(): PerformSilentLoginAction {
  return { type: PERFORM_SILENT_LOGIN };
}

/** Makes the command to renew the tokens now, for a saga, an epic or an effect to carry out. */
export function performRefreshLogin(): PerformRefreshLoginAction {
  return { type: PERFORM_REFRESH_LOGIN };
}

/** Makes the command to log out, for a saga, an epic or an effect to carry out. */
export function performLogout(): PerformLogoutAction {
  return { type: PERFORM_LOGOUT };
}
