import { configError } from '../errors/auth-error';
import type { UrlMatcher } from '../requests/api-urls';
import { createEnricher, type RequestEnricher } from '../requests/enricher';
import type { Gate } from '../requests/gate';
import type { UserCredentials } from '../services/credentials';
import type {
  AuthenticationAction,
  LogoutCallback,
  ManualLoginCallback,
  SilentLoginCallback,
} from '../state/events';
import type { AuthenticationState } from '../state/reducer';
import type { Engine } from './engine';

/**
 * Owns one session. A call's callback gets that call's events: requested, then the outcome.
 * Failures arrive as events and a false result; only `getAccessToken` rejects.
 */
export interface AccessManager<U, R = object> {
  readonly requestEnricher: RequestEnricher<R>;
  /** Start-up: picks up the stored session. Resolves with whether someone is signed in. */
  silentLogin(callback?: SilentLoginCallback<U>): Promise<boolean>;
  /** False where the login failed, was cancelled, or ended in a challenge. */
  manualLogin(credentials: UserCredentials, callback?: ManualLoginCallback<U>): Promise<boolean>;
  /** Drops the login under way, or its open challenge. */
  cancelLogin(callback?: ManualLoginCallback<U>): void;
  /** Takes effect at once. Resolves when storage is clear and the server has had a moment to answer. */
  logout(callback?: LogoutCallback, reason?: 'user' | 'idle'): Promise<void>;
  /** Loads the user again in this tab, after a change of profile or role. */
  reloadUser(callback?: SilentLoginCallback<U>): Promise<boolean>;
  /** Gets every event that no call asked for: timers, retries, other tabs. */
  setAsyncRefreshEventCallback(callback: SilentLoginCallback<U>): void;
  /** Renews now, whatever the clock says. */
  onAccessExpired(callback?: SilentLoginCallback<U>): Promise<boolean>;
  /** Renewed first if due. Null when signed out or in a cookie session; rejects if an outage leaves none. */
  getAccessToken(): Promise<string | null>;
  getState(): AuthenticationState<U>;
  /** Gets every event, until the returned function is called. */
  subscribe(listener: (event: AuthenticationAction<U>) => void): () => void;
  /** Stops timers and listeners. The stored session stays. */
  dispose(): void;
}

interface Internals {
  readonly gate: Gate;
  readonly isApi: UrlMatcher | undefined;
}

const INTERNALS = /* @__PURE__ */ Symbol('authogonal');

export function toAccessManager<U, R>(
  { gate, ...methods }: Engine<U>,
  isApi?: UrlMatcher,
): AccessManager<U, R> {
  const manager = { ...methods, requestEnricher: createEnricher<R>(gate, isApi ?? (() => true)) };
  return Object.assign(manager, { [INTERNALS]: { gate, isApi } });
}

export function internalsOf(manager: object): Internals {
  const internals = (manager as { [INTERNALS]?: Internals } | undefined)?.[INTERNALS];
  if (!internals) throw configError('manager', 'must come from newAccessManagerBuilder().build()');
  return internals;
}
