import { type AuthenticationState, ɵINITIAL_STATE as INITIAL_STATE } from 'authogonal/core';

export const AUTH_FEATURE_KEY = 'authentication';

// Plain functions: each returns a field as it is, so there is nothing to memoise. They take the
// user's type, as in `store.select(selectUser<AppUser>)`.

/** Also works before the slice is registered. */
export function selectAuthState<U = unknown>(root: object): AuthenticationState<U> {
  return (
    (root as { [AUTH_FEATURE_KEY]?: AuthenticationState<U> } | undefined)?.[AUTH_FEATURE_KEY] ??
    INITIAL_STATE
  );
}

export function selectAuthStatus(root: object): AuthenticationState<unknown>['status'] {
  return selectAuthState(root).status;
}

export function selectUser<U = unknown>(root: object): U | null {
  return selectAuthState<U>(root).user;
}

export function selectIsAuthenticated(root: object): boolean {
  return selectAuthStatus(root) === 'authenticated';
}

export function selectSessionId(root: object): string | null {
  return selectAuthState(root).sessionId;
}

export function selectAuthPending(root: object): AuthenticationState<unknown>['pending'] {
  return selectAuthState(root).pending;
}

export function selectAuthError(root: object): AuthenticationState<unknown>['error'] {
  return selectAuthState(root).error;
}

export function selectAuthChallenge(
  root: object,
): NonNullable<AuthenticationState<unknown>['challenge']> | null {
  return selectAuthState(root).challenge ?? null;
}
