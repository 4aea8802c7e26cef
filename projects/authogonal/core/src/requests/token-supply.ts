import { sessionChanged } from '../errors/auth-error';
import { type Context, deadlinesOf } from '../lifecycle/context/context';
import type { Session } from '../session/session';
import { type Blocker, decideRequest, type Purpose, type RequestDecision } from './decide-request';

/** The session to send a request with, or why it goes without. */
export type Supplied<U> = Session<U> | 'signed-out' | 'outage';

/**
 * Carries out `decideRequest`: synchronously where there is nothing to wait for. Rejects on an
 * outage, where another user signs in during the wait, or where work that waited for a new login
 * has lost its session.
 */
export function supplySession<U>(
  context: Context<U>,
  purpose: Purpose,
  waitedFor: readonly Blocker[] = [],
  madeFor: string | null = context.tab.activeSession?.id ?? null,
): Supplied<U> | Promise<Supplied<U>> {
  const activeId = context.tab.activeSession?.id;
  const mayGoAsGuest = !activeId && !waitedFor.includes('reauthentication');
  if (madeFor && activeId !== madeFor && !mayGoAsGuest) return Promise.reject(sessionChanged());

  const decision = decide(context, purpose, waitedFor);
  switch (decision.kind) {
    case 'send':
      return decision.session;
    case 'send-and-renew':
      void renewBehind(context, decision.session);
      return decision.session;
    case 'bare':
      return 'signed-out';
    case 'try-bare':
      return 'outage';
    case 'wait':
      return waitOn(context, decision.on).then(() =>
        supplySession(context, purpose, [...waitedFor, decision.on], madeFor),
      );
    case 'fail':
      return Promise.reject(decision.error);
  }
}

function decide<U>(
  context: Context<U>,
  purpose: Purpose,
  waitedFor: readonly Blocker[],
): RequestDecision<U> {
  const { activeSession: session, login, reauthentication } = context.tab;
  return decideRequest({
    purpose,
    status: context.hub.getState().status,
    session,
    now: context.platform.now(),
    deadlines: session && deadlinesOf(context, session),
    isRefused: !!session && context.trust.isRefused(session),
    isLoginFinishing: !!login && login.stage !== 'sending',
    isPaused: !!reauthentication?.pause(),
    restore: context.restore,
    renewal: context.renewal,
    waitedFor,
  });
}

function waitOn<U>({ tab, restore, renewal }: Context<U>, blocker: Blocker): Promise<unknown> {
  switch (blocker) {
    case 'login':
      return tab.login!.result.promise;
    case 'reauthentication':
      return tab.reauthentication!.pause()!;
    case 'restore':
      return restore.run();
    case 'renewal':
      return renewal.run();
  }
}

async function renewBehind<U>(context: Context<U>, session: Session<U>): Promise<void> {
  await Promise.resolve(); // The request leaves first, and no event is sent on its path.
  if (context.tab.activeSession === session && !context.renewal.error) await context.renewal.run();
}
