import type { Session } from '../session/session';
import type { LoginPlan, LoginRun } from './login-run';

/**
 * All that one tab's lifecycle remembers, but for the retries of each `Operation`.
 *
 * There are two sessions. `storedSession()` is the newest that any tab has written: renewals and
 * logins work on it. `shown` is the one that this tab's listeners have been told of: requests use it,
 * so that none leaves as a user whom the page has not heard of. `reconcile` alone copies the first
 * to the second, and sends the events. So they differ only:
 *
 * - during a task under the lock, whose changes are reported when it ends;
 * - while a login of this tab is being stored, which `storingSessionId` marks.
 *
 * The public state shows `shown` once its user is known, which is what `authenticated` means.
 */
export interface TabState<U> {
  shown?: Session<U>;
  /** The session that a login is still storing, and will report itself. */
  storingSessionId?: string;
  /** The set of tokens whose access token the API has refused. */
  refusedGrant?: string;
  /** When a retry with a new token was last refused too. Renewing again so soon would not help. */
  coolDown?: { readonly sessionId: string; readonly since: number };
  /** The login under way. */
  login?: LoginRun;
  /** The login that waits for a second factor. */
  challenged?: LoginPlan<U>;
  /** The logins begun on an earlier page, which the first start-up finishes. */
  resuming?: Promise<void>;
  disposed?: boolean;
}
