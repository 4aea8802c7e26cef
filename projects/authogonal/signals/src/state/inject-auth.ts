import { assertInInjectionContext, computed, inject, type Signal } from '@angular/core';
import {
  type AuthChallenge,
  type AuthenticationState,
  createChallengeAnswer,
  createLoginCredentials,
  type PasswordCredentials,
  type UserCredentials,
} from 'authogonal/core';
import { AUTH_RUNTIME } from '../runtime/runtime';
import { STATE_SOURCE } from './state-source';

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
  const state = inject(STATE_SOURCE).state as Signal<AuthenticationState<U>>;
  const login: Auth<U>['login'] = (credentials) =>
    runtime.use((engine) => engine.manualLogin(toCredentials(credentials)), false);

  return {
    status: computed(() => state().status),
    user: computed(() => state().user),
    isAuthenticated: computed(() => state().status === 'authenticated'),
    sessionId: computed(() => state().sessionId),
    pending: computed(() => state().pending),
    error: computed(() => state().error),
    challenge: computed(() => state().challenge ?? null),
    login,
    answerChallenge: (answer) => login(createChallengeAnswer(answer)),
    cancelLogin: () => void runtime.use((engine) => engine.cancelLogin(), undefined),
    logout: () => runtime.use((engine) => engine.logout(), undefined),
    reloadUser: () => runtime.use((engine) => engine.reloadUser(), false),
    getAccessToken: () => runtime.use((engine) => engine.getAccessToken(), null),
  };
}

/** A bare user ID and password are short for a password login. */
export function toCredentials(login: PasswordCredentials | UserCredentials): UserCredentials {
  return 'credentialType' in login ? login : createLoginCredentials(login);
}
