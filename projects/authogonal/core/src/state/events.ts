import type { AuthErrorInfo } from '../errors/auth-error';
import type { AuthChallenge } from '../services/responses';
import type { LogoutReason } from '../services/services';

/** A login has begun. */
export const LOGIN_REQUESTED = '[Auth API] Login Requested';
/** A login in this tab has started a session. */
export const LOGIN_SUCCEEDED = '[Auth API] Login Succeeded';
/** A login waits for a second factor. */
export const LOGIN_CHALLENGED = '[Auth API] Login Challenged';
/** A login has failed. Its `error` is written for the user, so the login form can show it. */
export const LOGIN_FAILED = '[Auth API] Login Failed';
/** A login was cancelled, by the app, by a newer login or by a logout. */
export const LOGIN_CANCELLED = '[Auth API] Login Cancelled';
/** Start-up, or a later check of the user, has begun. */
export const SILENT_LOGIN_REQUESTED = '[Auth API] Silent Login Requested';
/** The session's user has been loaded or has changed, in this tab or another. */
export const SILENT_LOGIN_SUCCEEDED = '[Auth API] Silent Login Succeeded';
/**
 * Start-up, or a later check of the user, found no valid session or failed because of an outage.
 */
export const SILENT_LOGIN_FAILED = '[Auth API] Silent Login Failed';
/** A renewal has begun. */
export const REFRESH_REQUESTED = '[Auth API] Refresh Requested';
/** The session has new tokens, from this tab or another. */
export const REFRESH_SUCCEEDED = '[Auth API] Refresh Succeeded';
/** A renewal has failed. Only the error `session-expired` ends the session. */
export const REFRESH_FAILED = '[Auth API] Refresh Failed';
/** The session has been ended, in this tab or another. */
export const LOGOUT_REQUESTED = '[Auth API] Logout Requested';
/** The server has answered the logout call, or Authogonal has stopped waiting for the answer. */
export const LOGOUT_SUCCEEDED = '[Auth API] Logout Succeeded';

/** The events of a login. */
export type ManualLoginActions<U> =
  | { type: typeof LOGIN_REQUESTED; credentialType: string }
  | { type: typeof LOGIN_SUCCEEDED; user: U; sessionId: string }
  | { type: typeof LOGIN_CHALLENGED; challenge: AuthChallenge }
  | { type: typeof LOGIN_FAILED; error: AuthErrorInfo }
  | { type: typeof LOGIN_CANCELLED };

/**
 * The events of a logout. At `LOGOUT_REQUESTED`, the session has already ended. `LOGOUT_SUCCEEDED`
 * follows when the server has answered, or when Authogonal stops waiting for it.
 */
export type LogoutActions =
  | { type: typeof LOGOUT_REQUESTED; reason: LogoutReason }
  | { type: typeof LOGOUT_SUCCEEDED; reason: LogoutReason };

/**
 * The events that can happen without a call from the app. A null `error` means that there was no
 * session, or that it has ended. `unavailable: true` means that the server neither renews nor
 * refuses the session. The status then becomes `unavailable` and `user` becomes null, but the
 * session has not ended.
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

/** Receives the events of one login. */
export type ManualLoginCallback<U> = (event: ManualLoginActions<U>) => unknown;
/** Receives the events of a start-up, a check of the user, or a renewal. */
export type SilentLoginCallback<U> = (event: SilentLoginActions<U>) => unknown;
/** Receives the events of one logout. */
export type LogoutCallback = (event: LogoutActions) => unknown;
