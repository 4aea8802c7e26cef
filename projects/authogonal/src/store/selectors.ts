import {
  type AuthenticationState,
  type RegisteredUser,
  ɵINITIAL_STATE as INITIAL_STATE,
} from 'authogonal/core';

/** The slice's key in the root state. */
export const AUTH_FEATURE_KEY = 'authentication';

// Plain functions: each returns a field as it is, so there is nothing to memoise. The user's type
// comes from `Register`, or is given, as in `store.select(selectUser<AppUser>)`.

/** The whole slice. Also works before the slice is registered. */
export function selectAuthState<U = RegisteredUser>(root: object): AuthenticationState<U> {
  return (
    (root as { [AUTH_FEATURE_KEY]?: AuthenticationState<U> } | undefined)?.[AUTH_FEATURE_KEY] ??
    INITIAL_STATE
  );
}

/** `unknown` until start-up ends, then `anonymous`, `authenticated` or `unavailable`. */
export function selectAuthStatus(root: object): AuthenticationState<unknown>['status'] {
  return selectAuthState(root).status;
}

/** The signed-in user, else null. */
export function selectUser<U = RegisteredUser>(root: object): U | null {
  return selectAuthState<U>(root).user;
}

/** Whether the status is `authenticated`. */
export function selectIsAuthenticated(root: object): boolean {
  return selectAuthStatus(root) === 'authenticated';
}

/**
 * Identifies the session, and is not a secret. It is new at each login, and the same in all tabs.
 */
export function selectSessionId(root: object): string | null {
  return selectAuthState(root).sessionId;
}

/** The operation in progress, or null. */
export function selectAuthPending(root: object): AuthenticationState<unknown>['pending'] {
  return selectAuthState(root).pending;
}

/** Why the last operation failed, or why the session ended. */
export function selectAuthError(root: object): AuthenticationState<unknown>['error'] {
  return selectAuthState(root).error;
}

/** The second factor that a login waits for, else null. */
export function selectAuthChallenge(
  root: object,
): NonNullable<AuthenticationState<unknown>['challenge']> | null {
  return selectAuthState(root).challenge ?? null;
}
