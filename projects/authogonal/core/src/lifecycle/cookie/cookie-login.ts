import { AuthError } from '../../errors/auth-error';
import { within } from '../../platform/clock';
import { CALL_LIMIT } from '../../platform/limits';
import type { Backend } from '../../services/backend';
import { isLogout } from '../../session/record';
import type { Transaction } from '../../session/record-store';
import { unknownCookieSession } from '../../session/session';
import { endSession } from '../changes/end-session';
import { type Context, storedSession } from '../context/context';
import type { CookieLogin } from '../context/cookie-session';
import { revoke } from '../revocation/revoke';

/** Calls that change a cookie take turns, so that a late renewal cannot overwrite the new one. */
export async function logInWithCookie<U, T>(
  context: Context<U>,
  backend: Backend<U>,
  login: CookieLogin,
  send: (onAccepted: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const { store, platform } = context;
  try {
    return await store.exclusive((tx) =>
      within(
        platform,
        CALL_LIMIT,
        send(() => markCookieLost(context, backend, tx)),
      ),
    );
  } catch (error) {
    if (login.isSending()) await checkAfterFailure(context, backend, login, error);
    throw error;
  }
}

/** A session that lived in the cookie is gone. A logout stays on record, for logins that wait. */
export async function abandonLogin<U>(context: Context<U>, backend: Backend<U>): Promise<void> {
  const earlier = storedSession(context);
  const sharesCookie = !earlier || earlier.backend === backend.name;
  if (sharesCookie && !isLogout(context.store.record)) await endSession(context, 'replaced');
}

/** For the holder of the lock. If the mark is still there by then, the login never finished. */
export async function endIfCookieLost<U>(context: Context<U>): Promise<void> {
  if (storedSession(context)?.hasLostCookie) await endSession(context, 'cookie-lost');
}

/**
 * The login has overwritten the cookie of the stored session, and goes on to load its user. If its
 * tab closes first, this mark is all that tells the others.
 */
async function markCookieLost<U>(
  context: Context<U>,
  backend: Backend<U>,
  tx: Transaction<U>,
): Promise<void> {
  const session = storedSession(context);
  if (session?.backend === backend.name) await tx.update({ ...session, hasLostCookie: true });
}

/** A login that failed may still have changed the cookie: ended its session, or begun a new one. */
async function checkAfterFailure<U>(
  context: Context<U>,
  backend: Backend<U>,
  { credentialType }: CookieLogin,
  error: unknown,
): Promise<void> {
  const wasUnreadable = error instanceof AuthError && error.code === 'invalid-reply';
  if (storedSession(context)?.backend === backend.name) {
    await context.restore.run(); // First, so that the login's own error is the one that stays.
  } else if (wasUnreadable && credentialType !== 'cookie') {
    void revoke(context, unknownCookieSession(backend, context.platform), 'discarded');
  }
}
