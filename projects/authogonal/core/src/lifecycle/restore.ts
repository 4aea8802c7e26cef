import { newId } from '../platform/clock';
import { areKnownToDiffer } from '../services/owner';
import { unexpiredTokens } from '../session/renewal-tokens';
import { isLive, type Session, userFields } from '../session/session';
import { SILENT_LOGIN_FAILED } from '../state/events';
import type { Attempt } from './attempt';
import { backendOf, type Context, isSignedIn, storedSession } from './context';
import { discoverCookieSession } from './discover-cookie';
import { login } from './login';
import { reconcile, restored } from './reconcile';
import { scheduleRenewal } from './renewal-timer';
import { verify } from './verify';

/** The task of the `restore` operation: finds the session, and loads its user. */
export async function restoreSession<U>(context: Context<U>, attempt: Attempt): Promise<void> {
  const { tab, store, restore } = context;
  tab.resuming ??= resumeLogins(context).catch(console.error);
  await tab.resuming;
  await store.sync();
  await discoverCookieSession(context, attempt);
  reconcile(context);
  if (!attempt.isAwaited) return;

  const session = tab.shown;
  if (!session) return restore.finish({ type: SILENT_LOGIN_FAILED, error: null });
  if (mayStartInstantly(context, session)) return startInstantly(context, session);

  const user = await verify(context, session.id, attempt);
  // A slow answer still counts, unless a later attempt has had its own.
  const isWanted = attempt.isAwaited || !!restore.error;
  const latest = storedSession(context);
  if (user !== undefined && isWanted && latest?.id === session.id) {
    await showUser(context, latest, user);
  }
}

/** Finishes a login begun on an earlier page, such as one that went to a provider. */
async function resumeLogins<U>(context: Context<U>): Promise<void> {
  for (const backend of context.backends) {
    const credentials = backend.resume?.();
    if (credentials) await login(context, credentials);
  }
}

function mayStartInstantly<U>(context: Context<U>, session: Session<U>): boolean {
  if (!context.settings.instantStart || isSignedIn(context)) return false;
  const now = context.platform.now();
  const isRenewable = unexpiredTokens(session, backendOf(context, session), now).length > 0;
  return session.user !== undefined && (isLive(session.access, now) || isRenewable);
}

/** Shows the stored user, and checks it in a second attempt that nobody waits for. */
function startInstantly<U>(context: Context<U>, session: Session<U>): void {
  context.hub.batch(() => {
    context.restore.finish(restored(session.user!, session.id));
    void context.restore.run();
    scheduleRenewal(context);
  });
}

async function showUser<U>(context: Context<U>, session: Session<U>, user: U): Promise<void> {
  const { platform, settings, store } = context;
  const fields = userFields(user, backendOf(context, session));
  if (areKnownToDiffer(session.owner, fields.owner)) {
    // A login outside the app has given the cookie to someone else.
    await store.replace({ ...session, ...fields, id: newId(platform) });
    return;
  }
  store.setUser(fields, !!settings.instantStart || session.owner !== fields.owner);
  context.restore.finish(restored(user, session.id));
  scheduleRenewal(context);
}
