import { sessionChanged } from '../errors/auth-error';
import { backendOf, type Context } from '../lifecycle/context';
import { renewalDueAt } from '../session/renewal-tokens';
import type { Session } from '../session/session';
import { type Blocker, decideRequest, type RequestDecision } from './decide-request';

/** The session to send a request with, or null to send it signed out. */
export type Supplied<U> = Session<U> | null;

/**
 * Carries out `decideRequest`: synchronously where there is nothing to wait for. Rejects on an
 * outage, or where another user signs in during the wait.
 */
export function supplySession<U>(
  context: Context<U>,
  needsFreshToken: boolean,
  waitedFor: readonly Blocker[] = [],
  madeFor: string | null = context.tab.shown?.id ?? null,
): Supplied<U> | Promise<Supplied<U>> {
  const shownId = context.tab.shown?.id;
  if (madeFor && shownId && shownId !== madeFor) return Promise.reject(sessionChanged());

  const decision = decide(context, needsFreshToken, waitedFor);
  switch (decision.kind) {
    case 'send':
      return decision.session;
    case 'send-and-renew':
      void renewBehind(context, decision.session);
      return decision.session;
    case 'bare':
      return null;
    case 'wait':
      return waitOn(context, decision.on).then(() =>
        supplySession(context, true, [...waitedFor, decision.on], madeFor),
      );
    case 'fail':
      return Promise.reject(decision.error);
  }
}

function decide<U>(
  context: Context<U>,
  needsFreshToken: boolean,
  waitedFor: readonly Blocker[],
): RequestDecision<U> {
  const { shown: session, refusedGrant, login } = context.tab;
  return decideRequest({
    status: context.hub.getState().status,
    session,
    now: context.platform.now(),
    renewalDueAt: session ? renewalDueAt(session, backendOf(context, session)) : Infinity,
    isRefused: session?.grant === refusedGrant,
    isLoginFinishing: !!login && login.stage !== 'sending',
    restore: context.restore,
    renewal: context.renewal,
    needsFreshToken,
    waitedFor,
  });
}

function waitOn<U>(context: Context<U>, blocker: Blocker): Promise<unknown> {
  return blocker === 'login' ? context.tab.login!.result.promise : context[blocker].run();
}

async function renewBehind<U>(context: Context<U>, session: Session<U>): Promise<void> {
  await Promise.resolve(); // The request leaves first, and no event is sent on its path.
  if (context.tab.shown === session && !context.renewal.error) await context.renewal.run();
}

/** Stops handing out this session's access token, unless a newer one has come since. */
export function refuseToken<U>({ tab }: Context<U>, session: Session<U>): void {
  if (session.grant === tab.shown?.grant) tab.refusedGrant = session.grant;
}
