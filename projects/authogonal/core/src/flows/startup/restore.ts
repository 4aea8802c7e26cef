import type { AuthErrorInfo } from '../../errors/auth-error';
import { parseJson } from '../../errors/parse-json';
import { type Context, isSignedIn, storedSession } from '../../login/context';
import type { Login } from '../../login/login';
import type { Attempt } from '../../operation/attempt';
import { unexpiredTokens } from '../../record/renewal-tokens';
import { isLive, type Session } from '../../record/session';
import { reportSessionEnd } from '../../screen/active-login';
import { scheduleDeadline } from '../../screen/deadline-timer';
import { reconcile, restored } from '../../screen/reconcile';
import { SILENT_LOGIN_FAILED } from '../../state/events';
import { startSignIn } from '../sign-in/sign-in';
import { loadUserOrRenew } from './load-user';

/** The task of the `restore` operation: finds the session, and loads its user. */
export async function restoreSession<U>(context: Context<U>, attempt: Attempt): Promise<void> {
  const { tab, store, restore, hub } = context;
  const isFirst = !tab.arrival;
  if (!tab.arrival) {
    tab.arrival = resumeSignIns(context).catch(console.error);
    context.logouts.takeOver(parseJson(context.platform.handover?.take()), tab.arrival);
  }
  await tab.arrival;
  await store.sync();
  await store.whenKnown();
  for (const feature of context.features) await feature.findSession?.(attempt);
  reconcile(context);
  if (!attempt.isAwaited) return;

  const login = tab.active;
  if (!login) return finishSignedOut(context, (isFirst && tab.lastError) || null);
  if (mayStartInstantly(context, login)) return startInstantly(context, login.shown);

  const hasLoaded = await loadUserOrRenew(context, login, attempt);
  const session = storedSession(context);
  if (session?.id !== login.id || (!hasLoaded && login.session)) return;
  // A new login that continues the session has its user, unless this tab has only read it from the storage.
  if (session.user === undefined) return restoreSession(context, attempt);
  login.trust.noteVerified();
  hub.batch(() => {
    restore.finish(restored(context, session.user!, session.id));
    reconcile(context);
  });
}

/** Finishes a login that began on an earlier page. */
async function resumeSignIns<U>(context: Context<U>): Promise<void> {
  for (const backend of context.backends) {
    const credentials = backend.resume?.();
    if (credentials) await startSignIn(context, credentials, undefined, { isResumed: true });
  }
}

/** The first read of the storage has found a session that no longer counts. */
export function noteErasedSession<U>(context: Context<U>, session: Session<U> | undefined): void {
  const { tab, hub, features } = context;
  for (const feature of features) feature.onReplace?.(session);
  tab.hasErasedAtStart = hub.getState().status !== 'anonymous';
}

function finishSignedOut<U>(context: Context<U>, error: AuthErrorInfo | null): void {
  const { tab, hub, restore } = context;
  hub.batch(() => {
    if (tab.hasErasedAtStart) reportSessionEnd(context, 'expired');
    tab.hasErasedAtStart = false;
    restore.finish({ type: SILENT_LOGIN_FAILED, error });
  });
}

function mayStartInstantly<U>(context: Context<U>, login: Login<U>): boolean {
  const { shown: session, trust, backend } = login;
  if (!context.settings.instantStart || isSignedIn(context)) return false;
  if (session.user === undefined || session.isUnverified || trust.isGivenUp(session)) return false;
  const now = context.platform.now();
  if (now >= login.deadlines().endsAt) return false;
  return isLive(session.access, now) || unexpiredTokens(session, backend, now).length > 0;
}

/** Shows the stored user, and checks it in a second attempt that nobody waits for. */
function startInstantly<U>(context: Context<U>, session: Session<U>): void {
  context.hub.batch(() => {
    context.restore.finish(restored(context, session.user!, session.id));
    void context.restore.run();
    scheduleDeadline(context);
  });
}
