import type { Verdict } from '../errors/judge';
import { areKnownToDiffer, isTenantSwitch } from '../record/owner';
import type { Session } from '../record/session';

/** A server that keeps answering oddly is not going to take the call. An outage has no such limit. */
const MOST_INCONCLUSIVE = 5;

export interface FailedLogout {
  readonly verdict: Verdict;
  /** Whether the session has a token to renew with, and has not used it for this. */
  readonly mayRenew: boolean;
  /** How many calls, this one included, have met neither a no nor an outage. */
  readonly inconclusive: number;
}

export type NextStep =
  | 'stop'
  | 'renew'
  | 'repeat'
  /** This page stops retrying, although the server has not heard. */
  | 'give-up';

/** What follows a logout call that failed. A no most often means that the access token has expired. */
export function decideLogout({ verdict, mayRenew, inconclusive }: FailedLogout): NextStep {
  if (verdict === 'rejection') return mayRenew ? 'renew' : 'stop';
  return verdict === 'outage' || inconclusive < MOST_INCONCLUSIVE ? 'repeat' : 'give-up';
}

/** Whether revoking `ended` could end `live`, a session of the same back end, as well. */
export function endangers(ended: Session, live: Session | undefined, isRepeat: boolean): boolean {
  if (!live) return false;
  const shares = (kind: 'access' | 'refresh'): boolean =>
    !!ended[kind]?.token && ended[kind].token === live[kind]?.token;
  // Some servers end all of a person's sessions at a logout, which must not come out of the blue.
  const mayBeSamePerson = !areKnownToDiffer(ended.owner, live.owner);
  // Many servers keep one session across a user's tenants.
  if (isTenantSwitch(ended, live)) return true;
  // The app's own tokens that never became a session may be from a change of tenant that failed.
  const mayBeSameLogin = ended.credentialType === 'authogonal:tokens' && !ended.loginAt;
  return shares('access') || shares('refresh') || ((isRepeat || mayBeSameLogin) && mayBeSamePerson);
}
