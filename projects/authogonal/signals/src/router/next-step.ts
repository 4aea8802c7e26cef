import type { AuthenticationState } from 'authogonal/core';
import { isPrivate, type Violation } from './admissions';

/** What is known about the open page after a change of the state or of the navigation. */
export interface PageFacts {
  readonly violations: Violation[];
  /** Whether a navigation is under way, and still within its grace period. */
  readonly navigating: boolean;
  /** Whether leaving the page has been tried under the current session. */
  readonly triedToLeave: boolean;
}

/** What to do about the open page. */
export type PageStep = 'stay' | 'await-navigation' | 'leave' | 'blank';

/** Decides what becomes of the open page. */
export function nextStep({ violations, navigating, triedToLeave }: PageFacts): PageStep {
  if (violations.length === 0) return 'stay';
  const exposesData = violations.some(({ admission }) => isPrivate(admission));
  if (navigating) return exposesData ? 'await-navigation' : 'stay';
  if (!triedToLeave) return 'leave';
  // The way out failed, as when a lazy login page cannot load offline.
  return exposesData ? 'blank' : 'stay';
}

/** What is known about a page that may be waiting for a session. */
export interface WaitFacts {
  readonly page: 'login' | 'unavailable' | 'other';
  readonly hasReturnUrl: boolean;
  readonly before: Pick<AuthenticationState<unknown>, 'status' | 'sessionId'>;
  readonly now: Pick<AuthenticationState<unknown>, 'status' | 'sessionId'>;
}

/** Whether the login or unavailable page should lead on, which it does even without a guard. */
export function isWaitOver({ page, hasReturnUrl, before, now }: WaitFacts): boolean {
  const changed = now.status !== before.status || now.sessionId !== before.sessionId;
  if (!changed || page === 'other') return false;
  if (page === 'unavailable') return hasReturnUrl && now.status !== 'unavailable';
  if (now.status !== 'authenticated') return false;
  // Someone whom start-up finds signed in may have opened the login page to switch accounts.
  return hasReturnUrl || before.status !== 'unknown';
}
