import type { AuthErrorInfo } from '../errors/auth-error';
import type { SessionEnd } from '../services/session-options';
import type { Login } from './login';
import type { SignIn, SignInPlan } from './sign-in';

/**
 * What one tab remembers. Each field is written only by the module that its comment names, and a
 * lint rule holds that.
 *
 * There are two logins. `stored` is the one in the record, and renewals work on it. `active` is the
 * one that this tab's listeners have been told of. Requests use that one, so that none leaves as a
 * user whom the page has not heard of. `reconcile` makes them the same, and sends the events. So they
 * differ only:
 *
 * - during a transaction, whose changes are reported when it ends;
 * - while a sign-in of this tab is being stored;
 * - while re-authentication holds an expired login on screen, without its tokens.
 */
export interface TabState<U> {
  /** `login/context.ts`: read it through `storedLogin()`. */
  stored?: Login<U>;
  /** `screen/active-login.ts`. The status is `authenticated` once its user is known. */
  active?: Login<U>;
  /** `screen/active-login.ts`: why the last session ended, and whose the ended sessions were. */
  ended?: { readonly reason: SessionEnd['reason']; readonly owners: readonly string[] };
  /** `login/admit.ts`: a new session for another user or tenant, which waits for the lock. */
  switching?: Promise<unknown>;
  /** `flows/sign-in/sign-in.ts`: the one under way. */
  signIn?: SignIn<U>;
  /** `flows/sign-in/sign-in.ts`: the one that waits for a second factor. */
  challenged?: SignInPlan<U>;
  /** `flows/update/update-session.ts`: resolves when every update with tokens so far is stored, or has failed. */
  lastTokenUpdate?: Promise<void>;
  /** `flows/startup/restore.ts`: the first start-up's work on what earlier pages left. */
  arrival?: Promise<void>;
  /** `flows/startup/restore.ts`: start-up found a session that no longer counts, and has yet to report it. */
  hasErasedAtStart?: boolean;
  /** `manager/own-page.ts`: why the session of this tab's last page ended. */
  lastError?: AuthErrorInfo | null;
  /** `manager/background.ts` */
  disposed?: boolean;
}
