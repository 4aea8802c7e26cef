import { createAction, props } from '@ngrx/store';
import {
  type AuthChallenge,
  type AuthErrorInfo,
  LOGIN_CANCELLED,
  LOGIN_CHALLENGED,
  LOGIN_FAILED,
  LOGIN_REQUESTED,
  LOGIN_SUCCEEDED,
  LOGOUT_REQUESTED,
  LOGOUT_SUCCEEDED,
  type LogoutReason,
  type PasswordCredentials,
  PERFORM_CANCEL_LOGIN,
  PERFORM_LOGOUT,
  PERFORM_MANUAL_LOGIN,
  PERFORM_REFRESH_LOGIN,
  performManualLogin,
  REFRESH_FAILED,
  REFRESH_REQUESTED,
  REFRESH_SUCCEEDED,
  type RegisteredUser,
  SILENT_LOGIN_FAILED,
  SILENT_LOGIN_REQUESTED,
  SILENT_LOGIN_SUCCEEDED,
  type UserCredentials,
} from 'authogonal/core';
import { ɵtoCredentials as toCredentials } from 'authogonal/signals';

/** The type of `AuthActions.reloadUser`. */
export const PERFORM_RELOAD_USER = '[Auth] Perform Reload User';

// Each group is made in a pure call, so that an app that never names it does not ship it.

/** The commands that an app dispatches. */
export const AuthActions = /* @__PURE__ */ (() => ({
  /** The secret is left out when the action is logged or serialised. */
  login: createAction(PERFORM_MANUAL_LOGIN, (login: PasswordCredentials | UserCredentials) => ({
    credentials: performManualLogin(toCredentials(login)).credentials,
  })),
  cancelLogin: createAction(PERFORM_CANCEL_LOGIN),
  logout: createAction(PERFORM_LOGOUT),
  refresh: createAction(PERFORM_REFRESH_LOGIN),
  reloadUser: createAction(PERFORM_RELOAD_USER),
}))();

/** The AccessManager's events, for `ofType` and `on`. Only Authogonal dispatches them. */
export const AuthApiActions = /* @__PURE__ */ (() => ({
  loginRequested: createAction(LOGIN_REQUESTED, props<{ credentialType: string }>()),
  loginSucceeded: createAction(
    LOGIN_SUCCEEDED,
    props<{ user: RegisteredUser; sessionId: string }>(),
  ),
  loginChallenged: createAction(LOGIN_CHALLENGED, props<{ challenge: AuthChallenge }>()),
  loginFailed: createAction(LOGIN_FAILED, props<{ error: AuthErrorInfo }>()),
  loginCancelled: createAction(LOGIN_CANCELLED),
  silentLoginRequested: createAction(SILENT_LOGIN_REQUESTED),
  silentLoginSucceeded: createAction(
    SILENT_LOGIN_SUCCEEDED,
    props<{ user: RegisteredUser; sessionId: string }>(),
  ),
  silentLoginFailed: createAction(SILENT_LOGIN_FAILED, props<{ error: AuthErrorInfo | null }>()),
  refreshRequested: createAction(REFRESH_REQUESTED),
  refreshSucceeded: createAction(REFRESH_SUCCEEDED),
  refreshFailed: createAction(REFRESH_FAILED, props<{ error: AuthErrorInfo | null }>()),
  logoutRequested: createAction(LOGOUT_REQUESTED, props<{ reason: LogoutReason }>()),
  logoutSucceeded: createAction(LOGOUT_SUCCEEDED, props<{ reason: LogoutReason }>()),
}))();
