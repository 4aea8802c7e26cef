import type { Route, UrlTree } from '@angular/router';
import type { Rule, Visit } from './rules';

/** A guard's yes, kept so that it can be asked again. */
export interface Admission {
  readonly route: Route | null;
  readonly rule: Rule;
  readonly sessionId: string | null;
  /** `canMatch` runs on each navigation, but `canActivate` not while its route stays open. */
  readonly byMatch: boolean;
}

/** An admission that no longer holds, and where the visitor must go. */
export interface Breach extends Admission {
  readonly target: UrlTree;
}

/** A route's new admissions replace its earlier ones of the same kind. */
export function renew(held: Admission[], fresh: Admission[]): Admission[] {
  const stands = (old: Admission): boolean =>
    !fresh.some(({ route, byMatch }) => route === old.route && byMatch === old.byMatch);
  return [...held.filter(stands), ...fresh];
}

export function findBreaches(admissions: Admission[], visit: Visit): Breach[] {
  return admissions.flatMap((admission) => {
    // Another user may be allowed here too, but must not get the last one's components.
    const newUser = admission.sessionId && admission.sessionId !== visit.state.sessionId;
    const target = admission.rule(visit) ?? (newUser && visit.url);
    return target ? [{ ...admission, target }] : [];
  });
}
