import { unexpiredTokens } from '../session/renewal-tokens';
import { isLive, type Session } from '../session/session';
import { SILENT_LOGIN_FAILED } from '../state/events';
import { adoptTokens } from './adopt';
import type { Attempt } from './attempt';
import { backendOf, type Context, isSignedIn, storedSession } from './context';
import { discoverCookieSession } from './discover-cookie';
import { login } from './login';
import { reconcile, restored } from './reconcile';
import { scheduleRenewal } from './renewal-timer';
import { resumeOwedLogout } from './revoke';
import { reportSessionEnd } from './session-end';
import { verify } from './verify';

/** The task of the `restore` operation: finds the session, and loads its user. */
export async function restoreSession<U>(context: Context<U>, attempt: Attempt): Promise<void> {
  const { tab, store, restore } = context;
  tab.arrival ??= arrive(context).catch(console.error);
  await tab.arrival;
  await store.sync();
  await discoverCookieSession(context, attempt);
  reconcile(context);
  if (!attempt.isAwaited) return;

  const session = tab.shown;
  if (!session) return finishSignedOut(context);
  if (mayStartInstantly(context, session)) return startInstantly(context, session);

  const isVerified = await verify(context, session, attempt);
  const latest = storedSession(context);
  if (!isVerified || latest?.id !== session.id) return;
  tab.suspectedGrant = undefined;
  context.hub.batch(() => {
    restore.finish(restored(context, latest.user!, latest.id));
    reconcile(context);
  });
}

/** Takes up, once, whatever an earlier page or the app's earlier auth code has left unfinished. */
async function arrive<U>(context: Context<U>): Promise<void> {
  for (const backend of context.backends) {
    const credentials = backend.resume?.();
    if (credentials) await login(context, credentials, undefined, { isResumed: true });
  }
  await adoptTokens(context);
  resumeOwedLogout(context);
}

function finishSignedOut<U>(context: Context<U>): void {
  const { tab, hub, restore } = context;
  hub.batch(() => {
    if (tab.hasErasedAtStart) reportSessionEnd(context, 'expired');
    tab.hasErasedAtStart = false;
    restore.finish({ type: SILENT_LOGIN_FAILED, error: null });
  });
}

function mayStartInstantly<U>(context: Context<U>, session: Session<U>): boolean {
  const { settings, tab } = context;
  if (!settings.instantStart || isSignedIn(context)) return false;
  if (session.user === undefined || session.grant === tab.givenUpGrant) return false;
  const now = context.platform.now();
  const isRenewable = unexpiredTokens(session, backendOf(context, session), now).length > 0;
  return isLive(session.access, now) || isRenewable;
}

/** Shows the stored user, and checks it in a second attempt that nobody waits for. */
function startInstantly<U>(context: Context<U>, session: Session<U>): void {
  context.hub.batch(() => {
    context.restore.finish(restored(context, session.user!, session.id));
    void context.restore.run();
    scheduleRenewal(context);
  });
}
