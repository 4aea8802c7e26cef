import type { Session } from '../session/session';
import type { LoginPlan, LoginRun } from './login-run';
import type { ReauthenticationHooks } from './reauthentication-hooks';

/** When something last happened to a session. */
export interface Moment {
  readonly sessionId: string;
  readonly at: number;
}

/**
 * All that one tab's lifecycle remembers, but for the retries of each `Operation`.
 *
 * There are two sessions. `storedSession()` is the newest that any tab has written: renewals and
 * logins work on it. `shown` is the one that this tab's listeners have been told of: requests use it,
 * so that none leaves as a user whom the page has not heard of. `reconcile` alone copies the first
 * to the second, and sends the events. So they differ only:
 *
 * - during a task under the lock, whose changes are reported when it ends;
 * - while a login of this tab is being stored, which `storingSessionId` marks;
 * - while re-authentication holds an expired session on screen, without its tokens.
 *
 * The public state shows `shown` once its user is known, which is what `authenticated` means.
 */
export interface TabState<U> {
  shown?: Session<U>;
  /** The session that a login is still storing, and will report itself. */
  storingSessionId?: string;
  /** The set of tokens whose access token the API has refused. */
  refusedGrant?: string;
  /** The set of tokens that met a 403 or a login page, until the user endpoint has had its say. */
  suspectedGrant?: string;
  /** The set of tokens that was hidden after long doubt. An instant start must not show it again. */
  givenUpGrant?: string;
  /** When a retry with a new token was refused too. Renewing again so soon would not help. */
  lastSecondRefusal?: Moment;
  /** When an API response set off a check of the user. */
  lastUserCheck?: Moment;
  /** The login under way. */
  login?: LoginRun;
  /** The login that waits for a second factor. */
  challenged?: LoginPlan<U>;
  /** Stores the tokens of an `updateSession` that waits for the lock. Its holder may do so sooner. */
  waitingUpdate?: () => Promise<unknown>;
  /** The first start-up's work on what earlier pages left. */
  arrival?: Promise<void>;
  /** Whether start-up found a session that no longer counted, and has yet to report its end. */
  hasErasedAtStart?: boolean;
  hasSeenSessionEnd?: boolean;
  reauthentication?: ReauthenticationHooks<U>;
  disposed?: boolean;
}
