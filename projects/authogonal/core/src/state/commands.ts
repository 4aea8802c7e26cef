import type { UserCredentials } from '../services/credentials';
import { plainCopy } from '../services/plain-copy';

export const PERFORM_MANUAL_LOGIN = '[Auth] Perform Manual Login';
export const PERFORM_CANCEL_LOGIN = '[Auth] Perform Cancel Login';
export const PERFORM_SILENT_LOGIN = '[Auth] Perform Silent Login';
export const PERFORM_REFRESH_LOGIN = '[Auth] Perform Refresh Login';
export const PERFORM_LOGOUT = '[Auth] Perform Logout';

/* eslint-disable @typescript-eslint/consistent-type-definitions -- Redux's UnknownAction needs an implicit index signature, which interfaces lack. */
export type PerformManualLoginAction = {
  type: typeof PERFORM_MANUAL_LOGIN;
  credentials: UserCredentials;
};
export type PerformCancelLoginAction = { type: typeof PERFORM_CANCEL_LOGIN };
export type PerformSilentLoginAction = { type: typeof PERFORM_SILENT_LOGIN };
export type PerformRefreshLoginAction = { type: typeof PERFORM_REFRESH_LOGIN };
export type PerformLogoutAction = { type: typeof PERFORM_LOGOUT };

/** The secret part is a non-enumerable copy: loggers miss it, and a store freezes only the copy. */
export function performManualLogin({
  credentialType,
  credentials,
}: UserCredentials): PerformManualLoginAction {
  const hidden = Object.defineProperty({ credentialType }, 'credentials', {
    value: plainCopy(credentials),
  });
  return { type: PERFORM_MANUAL_LOGIN, credentials: hidden as UserCredentials };
}

export function performCancelLogin(): PerformCancelLoginAction {
  return { type: PERFORM_CANCEL_LOGIN };
}

export function performSilentLogin(): PerformSilentLoginAction {
  return { type: PERFORM_SILENT_LOGIN };
}

export function performRefreshLogin(): PerformRefreshLoginAction {
  return { type: PERFORM_REFRESH_LOGIN };
}

export function performLogout(): PerformLogoutAction {
  return { type: PERFORM_LOGOUT };
}
