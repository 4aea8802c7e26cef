import type { Action } from '@ngrx/store';
import {
  type AuthenticationState,
  handleAuthAction,
  LOGIN_SUCCEEDED,
  LOGOUT_REQUESTED,
  ɵSTORED_SESSION_ENDED as STORED_SESSION_ENDED,
} from 'authogonal';

/** Whose records these are. A slice's reducer cannot see the auth slice, so it keeps this copy. */
export type Owner = Pick<AuthenticationState<unknown>, 'status' | 'sessionId'>;

export function toOwner({ status, sessionId }: Owner): Owner {
  return { status, sessionId };
}

export function ownerAfter(owner: Owner, action: Action): Owner {
  const next = handleAuthAction({ ...owner, user: null, pending: null, error: null }, action);
  return next.status === owner.status && next.sessionId === owner.sessionId ? owner : toOwner(next);
}

/** The end of start-up is no change: what was asked until then was asked for whoever it finds. */
export function changesUser(owner: Owner, action: Action): boolean {
  if (action.type === LOGOUT_REQUESTED) return true;
  const { status, sessionId } = ownerAfter(owner, action);
  if (owner.status === 'unavailable') {
    // Requests still carry the stored session's token, though the slice does not say whose it is.
    if (action.type === STORED_SESSION_ENDED) return true;
    return status === 'anonymous' || action.type === LOGIN_SUCCEEDED;
  }
  return owner.status !== 'unknown' && sessionId !== owner.sessionId;
}
