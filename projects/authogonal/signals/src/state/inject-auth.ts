import { assertInInjectionContext, computed, inject, type Signal } from '@angular/core';
import {
  type AuthChallenge,
  type AuthenticationState,
  createChallengeAnswer,
  type PasswordCredentials,
  type RegisteredUser,
  type SessionUpdate,
  type UserCredentials,
} from 'authogonal/core';
import { AUTH_RUNTIME } from '../runtime/runtime';
import { STATE_SOURCE } from './state-source';
import { toCredentials } from './to-credentials';

/** The state as signals, and its commands as promises. Failures show in `error`. */
export interface Auth<U = RegisteredUser> {
  /** `unknown` until start-up ends; `unavailable` while the server cannot vouch for the session. */
  readonly status: Signal<AuthenticationState<U>['status']>;
  /** The signed-in user, else null. */
  readonly user: Signal<U | null>;
  /** Whether `status` is `authenticated`. */
  readonly isAuthenticated: Signal<boolean>;
  /** No secret. New at each login, and the same in all tabs. */
  readonly sessionId: Signal<string | null>;
  /** The operation under way. */
  readonly pending: Signal<AuthenticationState<U>['pending']>;
  /** Why the last operation failed, or the session ended. */
  readonly error: Signal<AuthenticationState<U>['error']>;
  /** Set while a login waits for a second factor. */
  readonly challenge: Signal<AuthChallenge | null>;
  /** Resolves once start-up has ended, whatever the status. A server waits only with `provideServerSession()`. */
  readonly ready: Promise<void>;
  /** Signs in. False where the login failed, was cancelled, or ended in a challenge. */
  login(credentials: PasswordCredentials | UserCredentials): Promise<boolean>;
  /** Goes on with the login that waits for a second factor. */
  answerChallenge(answer: string): Promise<boolean>;
  /** Drops the login under way, or its open challenge. */
  cancelLogin(): void;
  /** Signs out at once, in every tab. Resolves when the server has had a moment to answer. */
  logout(): Promise<void>;
  /** Loads the user again, for every tab, and checks the open page against the result. */
  reloadUser(): Promise<boolean>;
  /**
   * Changes the user or the tokens in every tab. Only a change of tenant starts a new session. False when signed out. Rejects
   * with an `AuthError` if either is malformed, or the user is another.
   */
  updateSession(update: SessionUpdate<U>): Promise<boolean>;
  /**
   * The access token, renewed first if that is due. Null when signed out or in a cookie session. It
   * rejects if an outage leaves no token. Pass a token that the server has `refused` to get a newer one.
   */
  getAccessToken(options?: { refused?: string | null }): Promise<string | null>;
}

/** The session's signals and commands. Call it in an injection context. */
export function injectAuth<U = RegisteredUser>(): Auth<U> {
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
    ready: runtime.ready,
    login,
    answerChallenge: (answer) => login(createChallengeAnswer(answer)),
    cancelLogin: () => void runtime.use((engine) => engine.cancelLogin(), undefined),
    logout: () => runtime.use((engine) => engine.logout(), undefined),
    reloadUser: () => runtime.use((engine) => engine.reloadUser(), false),
    updateSession: (update) => runtime.use((engine) => engine.updateSession(update), false),
    getAccessToken: (options) => runtime.use((engine) => engine.getAccessToken(options), null),
  };
}
