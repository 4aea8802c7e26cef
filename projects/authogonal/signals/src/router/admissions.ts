import type { Route } from '@angular/router';
import type { AuthenticationState, ɵIdentity as Identity } from 'authogonal/core';
import type { Refusal, Rule } from './rules';

/** A guard's yes, kept so that it can be asked again. */
export interface Admission {
  readonly route: Route | null;
  readonly rule: Rule;
  /** The session that was let in, or null for a guest. */
  readonly sessionId: string | null;
  /** That session's user and tenant, as far as they are known. */
  readonly owner: Identity | undefined;
  /** `canMatch` runs on each navigation, but `canActivate` not while its route stays open. */
  readonly byMatch: boolean;
}

/** An admission that no longer holds. */
export interface Violation {
  readonly admission: Admission;
  /** With `new-session` the visitor is allowed here, but must not get the last one's components. */
  readonly reason: Refusal | 'new-session';
}

/** Whether it let a signed-in user in, so that the page may show their data. */
export function isPrivate(admission: Admission): boolean {
  return admission.sessionId !== null;
}

/** Whether the session that it let in is no longer the current one. */
export function hasOutlivedSession(
  admission: Admission,
  state: AuthenticationState<unknown>,
): boolean {
  return isPrivate(admission) && admission.sessionId !== state.sessionId;
}

/** The admissions that this state no longer allows, outermost route first. */
export function findViolations(
  admissions: Admission[],
  state: AuthenticationState<unknown>,
): Violation[] {
  return admissions.flatMap((admission): Violation[] => {
    const refusal = admission.rule(state);
    if (refusal) return [{ admission, reason: refusal }];
    return hasOutlivedSession(admission, state) ? [{ admission, reason: 'new-session' }] : [];
  });
}

/** A route's new admissions replace its earlier ones of the same kind. */
export function mergeAdmissions(earlier: Admission[], fresh: Admission[]): Admission[] {
  const isReplaced = (old: Admission): boolean =>
    fresh.some(({ route, byMatch }) => route === old.route && byMatch === old.byMatch);
  return [...earlier.filter((old) => !isReplaced(old)), ...fresh];
}
