import type { AuthError } from '../errors/auth-error';
import type { Session } from '../session/session';
import type { AuthenticationState } from '../state/reducer';

export type Blocker = 'login' | 'restore' | 'renewal';

export interface OperationFacts {
  readonly isRunning: boolean;
  /** Why its last attempt failed, if it is still failing. */
  readonly error: AuthError | undefined;
}

export interface RequestFacts<U> {
  readonly status: AuthenticationState<U>['status'];
  readonly session: Session<U> | undefined;
  readonly now: number;
  readonly renewalDueAt: number;
  /** Whether the API has refused the session's access token. */
  readonly isRefused: boolean;
  /** Whether a login has its tokens, and is about to replace the session. */
  readonly isLoginFinishing: boolean;
  readonly restore: OperationFacts;
  readonly renewal: OperationFacts;
  /** Whether a token that is due must be renewed first, since the caller may hold on to it. */
  readonly needsFreshToken: boolean;
  /** A request waits for each thing once, which bounds its wait. */
  readonly waitedFor: readonly Blocker[];
}

export type RequestDecision<U> =
  | { readonly kind: 'send'; readonly session: Session<U> }
  /** The token is due but good for now, so the renewal runs behind the request. */
  | { readonly kind: 'send-and-renew'; readonly session: Session<U> }
  | { readonly kind: 'bare' }
  | { readonly kind: 'wait'; readonly on: Blocker }
  | { readonly kind: 'fail'; readonly error: AuthError };

/** What a request to the API may do now. */
export function decideRequest<U>(facts: RequestFacts<U>): RequestDecision<U> {
  // A login's unmarked call for its user must not leave with the last user's token.
  if (facts.isLoginFinishing && !facts.waitedFor.includes('login')) {
    return { kind: 'wait', on: 'login' };
  }
  if (facts.status !== 'authenticated') return whileNotSignedIn(facts);
  return facts.session ? whileSignedIn(facts.session, facts) : { kind: 'bare' };
}

function whileNotSignedIn<U>(facts: RequestFacts<U>): RequestDecision<U> {
  const { status, restore } = facts;
  if (status === 'anonymous' && !restore.isRunning) return { kind: 'bare' };
  if (mayWaitOn('restore', facts)) return { kind: 'wait', on: 'restore' };
  return restore.error ? { kind: 'fail', error: restore.error } : { kind: 'bare' };
}

function whileSignedIn<U>(session: Session<U>, facts: RequestFacts<U>): RequestDecision<U> {
  const { now, renewalDueAt, renewal } = facts;
  const expiresAt = session.access?.expiresAt ?? Infinity;
  const isUsable = !!session.access && !facts.isRefused && now < expiresAt;

  if (isUsable) {
    if (now < renewalDueAt || renewal.error) return { kind: 'send', session };
    // Late in the margin, the token might run out on its way to the server.
    const isEarlyInMargin = now < (renewalDueAt + expiresAt) / 2;
    if (isEarlyInMargin && !facts.needsFreshToken) return { kind: 'send-and-renew', session };
  }
  if (mayWaitOn('renewal', facts)) return { kind: 'wait', on: 'renewal' };
  return renewal.error ? { kind: 'fail', error: renewal.error } : { kind: 'send', session };
}

/** During a back-off nobody waits, and nobody sets off another try. */
function mayWaitOn<U>(operation: 'restore' | 'renewal', facts: RequestFacts<U>): boolean {
  const { isRunning, error } = facts[operation];
  return (isRunning || !error) && !facts.waitedFor.includes(operation);
}
