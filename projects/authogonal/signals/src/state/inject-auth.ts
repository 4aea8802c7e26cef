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

/** The session's state as signals, and its commands. When a command fails, `error` says why. */
export interface Auth<U = RegisteredUser> {
  /**
   * `unknown` until start-up ends. `unavailable` while the server neither confirms nor refuses the
   * session, for example at start-up during an outage.
   */
  readonly status: Signal<AuthenticationState<U>['status']>;
  /** The signed-in user, else null. */
  readonly user: Signal<U | null>;
  /** Whether `status` is `authenticated`. */
  readonly isAuthenticated: Signal<boolean>;
  /**
   * Identifies the session, and is not a secret. It is new at each login, and the same in all tabs.
   */
  readonly sessionId: Signal<string | null>;
  /** The operation in progress, or null. */
  readonly pending: Signal<AuthenticationState<U>['pending']>;
  /** Why the last operation failed, or why the session ended. */
  readonly error: Signal<AuthenticationState<U>['error']>;
  /** Set while a login waits for a second factor. */
  readonly challenge: Signal<AuthChallenge | null>;
  /**
   * Resolves when start-up has ended, whether or not a user is signed in. During a server render,
   * it waits only if the app has `provideServerSession()`.
   */
  readonly ready: Promise<void>;
  /** Signs in. Resolves with false if the login failed, was cancelled, or needs a second factor. */
  login(credentials: PasswordCredentials | UserCredentials): Promise<boolean>;
  /** Sends the second factor, such as a one-time code, for the login that is waiting for it. */
  answerChallenge(answer: string): Promise<boolean>;
  /** Cancels the login that is in progress, or that is waiting for a second factor. */
  cancelLogin(): void;
  /**
   * Signs out at once, in every tab. Resolves when the server has answered, or after a short wait
   * if it does not answer.
   */
  logout(): Promise<void>;
  /** Loads the user again, for every tab. Then checks that the user may still see the open page. */
  reloadUser(): Promise<boolean>;
  /**
   * Changes the user or the tokens in every tab. A new session starts only if the tenant changes.
   * Resolves with false if nobody is signed in. Rejects with an `AuthError` if the user or the
   * tokens are malformed, or if the user is not the one who is signed in.
   */
  updateSession(update: SessionUpdate<U>): Promise<boolean>;
  /**
   * Gives the access token, and renews it first if it is about to expire. Gives null if nobody is
   * signed in, or if the session is in a cookie. Rejects if there is no valid token because of an
   * outage. If the server has refused a token, pass it as `refused` to get a newer one.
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
