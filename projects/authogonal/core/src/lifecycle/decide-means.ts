import type { Backend } from '../services/backend';
import { readJwtClaims } from '../session/jwt';
import {
  canRenew,
  holds,
  RENEWAL_TOKENS,
  type RenewalToken,
  unexpiredTokens,
} from '../session/renewal-tokens';
import { isLive, type Session } from '../session/session';

/** A way to keep a session going: spending a token, or having the user endpoint confirm it. */
export type Means = RenewalToken | 'confirm';

export const ALL_MEANS: readonly Means[] = [...RENEWAL_TOKENS, 'confirm'];

export interface MeansFacts<U> {
  readonly session: Session<U>;
  readonly backend: Backend<U>;
  readonly isSignedIn: boolean;
  readonly now: number;
}

/** What is worth trying for this session, in order. With nothing, it is over. */
export function decideMeans<U>({ session, backend, isSignedIn, now }: MeansFacts<U>): Means[] {
  if (!canRenew(session, backend)) {
    // No server can extend a JWT, which carries its own end.
    const isJwt = !!readJwtClaims(session.access?.token ?? '');
    return isJwt && !isLive(session.access, now) ? [] : ['confirm'];
  }
  const unexpired = unexpiredTokens(session, backend, now);
  if (!isSignedIn) return unexpired;
  // A clock that jumped looks like expiry, so the server decides before someone is signed out.
  const held = RENEWAL_TOKENS.filter((kind) => holds(session, backend, kind));
  return [...new Set([...unexpired, ...held])];
}
