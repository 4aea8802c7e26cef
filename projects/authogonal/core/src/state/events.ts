import type { AuthErrorInfo } from '../errors/auth-error';
import type { AuthChallenge } from '../services/responses';
import type { LogoutReason } from '../services/services';

/** A login has begun. */
export const LOGIN_REQUESTED = '[Auth API] Login Requested';
/** A login in this tab has started a session. */
export const LOGIN_SUCCEEDED = '[Auth API] Login Succeeded';
/** A login waits for a second factor. */
export const LOGIN_CHALLENGED = '[Auth API] Login Challenged';
/** A login has failed. Its `error` is for the person at the form. */
export const LOGIN_FAILED = '[Auth API] Login Failed';
/** A login was cancelled, or overtaken by another or a logout. */
export const LOGIN_CANCELLED = '[Auth API] Login Cancelled';
/** Start-up, or a later check of the user, has begun. */
export const SILENT_LOGIN_REQUESTED = '[Auth API] Silent Login Requested';
/** A session's user is known or has changed, here or in another tab. */
export const SILENT_LOGIN_SUCCEEDED = '[Auth API] Silent Login Succeeded';
/** Start-up or a check found no session, a dead one, or an outage. */
export const SILENT_LOGIN_FAILED = '[Auth API] Silent Login Failed';
/** A renewal has begun. */
export const REFRESH_REQUESTED = '[Auth API] Refresh Requested';
/** The session has new tokens, from this tab or another. */
export const REFRESH_SUCCEEDED = '[Auth API] Refresh Succeeded';
/** A renewal has failed. Only the error `session-expired` ends the session. */
export const REFRESH_FAILED = '[Auth API] Refresh Failed';
/** The session has been ended, in this tab or another. */
export const LOGOUT_REQUESTED = '[Auth API] Logout Requested';
/** The server has been told of the logout, or is no longer waited for. */
export const LOGOUT_SUCCEEDED = '[Auth API] Logout Succeeded';

/** The events of a login. */
export type ManualLoginActions<U> =
  | { type: typeof LOGIN_REQUESTED; credentialType: string }
  | { type: typeof LOGIN_SUCCEEDED; user: U; sessionId: string }
  | { type: typeof LOGIN_CHALLENGED; challenge: AuthChallenge }
  | { type: typeof LOGIN_FAILED; error: AuthErrorInfo }
  | { type: typeof LOGIN_CANCELLED };

/** The session is gone at `requested`; `succeeded` follows once the server was told or given up on. */
export type LogoutActions =
  | { type: typeof LOGOUT_REQUESTED; reason: LogoutReason }
  | { type: typeof LOGOUT_SUCCEEDED; reason: LogoutReason };

/**
 * All that can happen unasked. A null `error` means that there was no session, or no longer is.
 * `unavailable` marks the failure after which a session that nothing can renew or refute is hidden.
 */
export type SilentLoginActions<U> =
  | { type: typeof SILENT_LOGIN_REQUESTED }
  | { type: typeof SILENT_LOGIN_SUCCEEDED; user: U; sessionId: string }
  | { type: typeof SILENT_LOGIN_FAILED; error: AuthErrorInfo | null; unavailable?: true }
  | { type: typeof REFRESH_REQUESTED }
  | { type: typeof REFRESH_SUCCEEDED }
  | { type: typeof REFRESH_FAILED; error: AuthErrorInfo | null; unavailable?: true }
  | LogoutActions;

/** Any event of the AccessManager. Each is a plain Redux or NgRx action. */
export type AuthenticationAction<U> = ManualLoginActions<U> | SilentLoginActions<U>;

/** Hears the events of one login. */
export type ManualLoginCallback<U> = (event: ManualLoginActions<U>) => unknown;
/** Hears the events of a start-up, a check or a renewal. */
export type SilentLoginCallback<U> = (event: SilentLoginActions<U>) => unknown;
/** Hears the events of one logout. */
export type LogoutCallback = (event: LogoutActions) => unknown;
