import type { Session } from '../session/session';
import { type Context, storedSession } from './context';
import { revoke } from './revoke';

/**
 * A cookie login has overwritten the cookie of the stored session, and goes on to load its user.
 * Should its tab close first, this mark is all that tells the others. Needs the lock.
 */
export async function markCookieLost<U>(context: Context<U>, login: Session<U>): Promise<void> {
  const session = storedSession(context);
  if (session?.backend !== login.backend) return;
  await context.store.update({ ...session, hasLostCookie: true });
}

/** Needs the lock: a mark that is still there by then shows that the login never finished. */
export async function endIfCookieLost<U>(context: Context<U>): Promise<void> {
  const session = storedSession(context);
  if (!session?.hasLostCookie) return;
  await context.store.replace('replaced');
  void revoke(context, session, 'discarded');
}
