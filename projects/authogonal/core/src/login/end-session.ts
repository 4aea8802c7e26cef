import type { OnDisplaced } from '../record/displaced';
import { type EndCause, ruleFor } from '../record/end-causes';
import type { Replacement } from '../record/record-copy';
import type { Session } from '../record/session';
import type { Context } from './context';

/**
 * The one way to end a session, in every tab. `END_RULES` says what each cause does. All that must
 * happen comes before the first `await`, since the page may be on its way out. Resolves with whether
 * it also ended tokens that only the storage or another tab had.
 */
export async function endSession<U>(
  context: Context<U>,
  cause: EndCause,
  serverCode?: string,
): Promise<boolean> {
  const { revokes, reason, rank } = ruleFor(cause);
  // Only the id of its tokens, since `revoke` is kept.
  const known = context.store.record.session?.grant;
  const isLogout = rank === 'logout' && reason !== 'expired';
  let hasEndedUnseen = false;

  const revoke: OnDisplaced<U> = (session) => {
    hasEndedUnseen ||= session.grant !== known;
    const logout = context.logouts.add(session, isLogout ? reason : 'discarded');
    void logout?.send(cause === 'user' && session.grant === known);
  };
  await replace(context, cause, { serverCode, onDisplaced: revokes ? revoke : undefined });
  return hasEndedUnseen;
}

/** The one way to start a session, in every tab. */
export function startSession<U>(
  context: Context<U>,
  session: Session<U>,
  how: Omit<Replacement<U>, 'serverCode'> = {},
): Promise<void> {
  return replace(context, session, how);
}

function replace<U>(
  { store, features }: Context<U>,
  next: Session<U> | EndCause,
  how: Replacement<U>,
): Promise<void> {
  const before = store.record.session;
  const storing = store.replace(next, how);
  for (const feature of features) feature.onReplace?.(before);
  return storing;
}
