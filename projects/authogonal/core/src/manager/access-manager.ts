import type { RequestEnricher } from '../requests/enricher';
import type { UserCredentials } from '../services/credentials';
import type { AccessTokenOptions, SessionUpdate } from '../services/session-options';
import type { SessionFeed } from '../state/event-hub';
import type {
  AuthenticationAction,
  LogoutCallback,
  ManualLoginCallback,
  SilentLoginCallback,
} from '../state/events';
import type { AuthenticationState } from '../state/reducer';

/**
 * Owns one session. A call's callback gets that call's events: requested, then the outcome.
 * Failures arrive as events and a false result; only `getAccessToken` and `updateSession` reject.
 */
export interface AccessManager<U, R = object> {
  /** Resolves once start-up has ended, whatever the status. */
  readonly ready: Promise<void>;
  /** Adds the token to a request of SuperAgent, axios or fetch. */
  readonly requestEnricher: RequestEnricher<R>;
  /** Start-up: picks up the stored session. Resolves with whether someone is signed in. */
  silentLogin(callback?: SilentLoginCallback<U>): Promise<boolean>;
  /** False where the login failed, was cancelled, or ended in a challenge. */
  manualLogin(credentials: UserCredentials, callback?: ManualLoginCallback<U>): Promise<boolean>;
  /** Drops the login under way, or its open challenge. */
  cancelLogin(callback?: ManualLoginCallback<U>): void;
  /** Takes effect at once. Resolves when storage is clear and the server has had a moment to answer. */
  logout(callback?: LogoutCallback, reason?: 'user' | 'idle'): Promise<void>;
  /** Loads the user again for every tab, after a change of profile or role. */
  reloadUser(callback?: SilentLoginCallback<U>): Promise<boolean>;
  /**
   * Changes the user or the tokens in every tab, and keeps `sessionId` unless the tenant changes. False when signed out. Rejects,
   * and changes nothing, where they are malformed or another user's.
   */
  updateSession(update: SessionUpdate<U>): Promise<boolean>;
  /** Gets every event that no call asked for: timers, retries, other tabs. */
  setAsyncRefreshEventCallback(callback: SilentLoginCallback<U>): void;
  /** Renews now, whatever the clock says. A session with nothing to renew with is checked instead. */
  onAccessExpired(callback?: SilentLoginCallback<U>): Promise<boolean>;
  /** Renewed first if due. Null when signed out or in a cookie session; rejects if an outage leaves none. */
  getAccessToken(options?: AccessTokenOptions): Promise<string | null>;
  /** The state as it is now. */
  getState(): AuthenticationState<U>;
  /** Gets every event, until the returned function is called. */
  subscribe(listener: (event: AuthenticationAction<U>) => void): () => void;
  /** Stops timers and listeners. The stored session stays. */
  dispose(): void;
  /** Not for apps: lets the idle timeout follow a session that the state does not show. */
  readonly ɵsessions?: SessionFeed;
}
