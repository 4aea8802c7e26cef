import type { AuthErrorInfo } from '../errors/auth-error';
import type { AuthChallenge } from '../services/responses';
import type { LogoutReason } from '../services/services';

export const LOGIN_REQUESTED = '[Auth API] Login Requested';
export const LOGIN_SUCCEEDED = '[Auth API] Login Succeeded';
export const LOGIN_CHALLENGED = '[Auth API] Login Challenged';
export const LOGIN_FAILED = '[Auth API] Login Failed';
export const LOGIN_CANCELLED = '[Auth API] Login Cancelled';
export const SILENT_LOGIN_REQUESTED = '[Auth API] Silent Login Requested';
export const SILENT_LOGIN_SUCCEEDED = '[Auth API] Silent Login Succeeded';
export const SILENT_LOGIN_FAILED = '[Auth API] Silent Login Failed';
export const REFRESH_REQUESTED = '[Auth API] Refresh Requested';
export const REFRESH_SUCCEEDED = '[Auth API] Refresh Succeeded';
export const REFRESH_FAILED = '[Auth API] Refresh Failed';
export const LOGOUT_REQUESTED = '[Auth API] Logout Requested';
export const LOGOUT_SUCCEEDED = '[Auth API] Logout Succeeded';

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

export type AuthenticationAction<U> = ManualLoginActions<U> | SilentLoginActions<U>;

export type ManualLoginCallback<U> = (event: ManualLoginActions<U>) => unknown;
export type SilentLoginCallback<U> = (event: SilentLoginActions<U>) => unknown;
export type LogoutCallback = (event: LogoutActions) => unknown;
