import { assertInInjectionContext, inject, type Signal } from '@angular/core';
import { Store } from '@ngrx/store';
import {
  type AuthChallenge,
  type AuthenticationState,
  createChallengeAnswer,
  type PasswordCredentials,
  type UserCredentials,
} from 'authogonal/core';
import { AUTH_RUNTIME } from '../runtime/runtime';
import { toCredentials } from './actions';
import {
  selectAuthChallenge,
  selectAuthError,
  selectAuthPending,
  selectAuthStatus,
  selectIsAuthenticated,
  selectSessionId,
  selectUser,
} from './selectors';

/** The slice as signals, and its commands as promises. Failures show in `error`. */
export interface Auth<U> {
  readonly status: Signal<AuthenticationState<U>['status']>;
  readonly user: Signal<U | null>;
  readonly isAuthenticated: Signal<boolean>;
  readonly sessionId: Signal<string | null>;
  readonly pending: Signal<AuthenticationState<U>['pending']>;
  readonly error: Signal<AuthenticationState<U>['error']>;
  readonly challenge: Signal<AuthChallenge | null>;
  /** False where the login failed, was cancelled, or ended in a challenge. */
  login(credentials: PasswordCredentials | UserCredentials): Promise<boolean>;
  answerChallenge(answer: string): Promise<boolean>;
  cancelLogin(): void;
  logout(): Promise<void>;
  /** Loads the user again, and checks the open page against the result. */
  reloadUser(): Promise<boolean>;
  /** Renewed first if due. Null when signed out or in a cookie session; rejects if an outage leaves none. */
  getAccessToken(): Promise<string | null>;
}

export function injectAuth<U = unknown>(): Auth<U> {
  assertInInjectionContext(injectAuth);
  const runtime = inject(AUTH_RUNTIME);
  const store = inject<Store>(Store);
  const login: Auth<U>['login'] = (credentials) =>
    runtime.use((engine) => engine.manualLogin(toCredentials(credentials)), false);

  return {
    status: store.selectSignal(selectAuthStatus),
    user: store.selectSignal(selectUser<U>),
    isAuthenticated: store.selectSignal(selectIsAuthenticated),
    sessionId: store.selectSignal(selectSessionId),
    pending: store.selectSignal(selectAuthPending),
    error: store.selectSignal(selectAuthError),
    challenge: store.selectSignal(selectAuthChallenge),
    login,
    answerChallenge: (answer) => login(createChallengeAnswer(answer)),
    cancelLogin: () => void runtime.use((engine) => engine.cancelLogin(), undefined),
    logout: () => runtime.use((engine) => engine.logout(), undefined),
    reloadUser: () => runtime.use((engine) => engine.reloadUser(), false),
    getAccessToken: () => runtime.use((engine) => engine.getAccessToken(), null),
  };
}
