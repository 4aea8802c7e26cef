import { backendOf, type Context } from '../lifecycle/context/context';
import { type ApiResponse, hasNoTokens } from '../services/backend';
import { canRenew } from '../session/renewal-tokens';
import { hasSameTokens, type Session, tokensOf } from '../session/session';
import type { UrlMatcher } from './api-urls';
import { decideResponse, FIRST_SEND, type History } from './decide-response';
import { buildPass, type GateRequest, type GateResponse, type Pass } from './pass';
import { headerOf, readResponse } from './read-response';
import { supplySession } from './token-supply';

/** One send of a request. */
interface Send<U> {
  readonly context: Context<U>;
  readonly isApi: UrlMatcher;
  readonly session: Session<U>;
  readonly history: History;
}

/** The pass for a request with a session, whose response then comes to `review`. */
export function sessionPass<U>(send: Send<U>, request: GateRequest): Pass | Promise<Pass> {
  const { context, session } = send;
  const backend = backendOf(context, session);
  const isRefused = context.trust.isRefused(session);
  return buildPass(
    context,
    request,
    { backend, tokens: tokensOf(session) },
    {
      watchesAll: !!backend.shouldResend || mayDieQuietly(send) || isRefused,
      review: (sent, response) => review(send, sent, response),
    },
  );
}

/** A bare request in an outage that turns out to need a token gets one, or the outage's error. */
export function reviewBare<U>(context: Context<U>, isApi: UrlMatcher): Pass['review'] {
  const sessionId = context.tab.activeSession?.id;
  return (request, response) => {
    if (response.status !== 401 || readResponse(request, response, isApi).isForeign)
      return undefined;
    return sendAgain({ context, isApi, history: FIRST_SEND }, sessionId, request);
  };
}

function review<U>(
  send: Send<U>,
  request: GateRequest,
  response: GateResponse,
): Promise<Pass | null> | undefined {
  const { context, session, history } = send;
  const { tab, trust, settings } = context;
  const { url } = request;
  const { shouldResend } = backendOf(context, session);
  const again = (change: Partial<History>): Promise<Pass | null> =>
    sendAgain({ ...send, history: { ...history, ...change } }, session.id, request);

  const reaction = decideResponse({
    ...history,
    ...readResponse(request, response, send.isApi),
    renewOn: settings.renewOn ?? [401],
    wantsResend: !!response.headers?.get && !!shouldResend?.(request, response as ApiResponse),
    mayDieQuietly: mayDieQuietly(send),
    hasNewerToken: !hasSameTokens(tab.activeSession, session),
    isCoolingDown: trust.isCoolingDown('second-refusal', session),
  });

  switch (reaction) {
    case 'deliver':
      if (response.status >= 200 && response.status < 300) trustAgain(context, session);
      return undefined;
    case 'resend':
      return again({ resends: history.resends + 1 });
    case 'renew-and-retry':
      trust.noteRefused(session);
      settings.trace?.({ step: 'renewing', url });
      return again({ hasRetried: true });
    case 'retry':
      settings.trace?.({ step: 'renewing', url });
      return again({ hasRetried: true });
    case 'step-up':
      if (tab.activeSession?.id !== session.id) return undefined;
      return tab.reauthentication
        ?.stepUp(headerOf(response, 'www-authenticate'))
        .then((isDone) => (isDone ? again({ hasSteppedUp: true }) : null));
    case 'check-user':
      checkUser(context, session);
      return undefined;
    case 'refused-again':
      trust.startCoolDown('second-refusal', session);
      settings.trace?.({ step: reaction, url });
      return undefined;
    case 'cooling-down':
      settings.trace?.({ step: reaction, url });
      return undefined;
  }
}

/** The next pass, unless the session that the request was made for is over. */
async function sendAgain<U>(
  send: Omit<Send<U>, 'session'>,
  sessionId: string | undefined,
  request: GateRequest,
): Promise<Pass | null> {
  const { context } = send;
  const isSameSession = (): boolean => context.tab.activeSession?.id === sessionId;
  try {
    const session = isSameSession() && (await supplySession(context, 'retry'));
    if (typeof session === 'object' && isSameSession()) {
      return sessionPass({ ...send, session }, request);
    }
  } catch (error) {
    if (isSameSession()) throw error;
  }
  context.settings.trace?.({ step: 'session-changed', url: request.url });
  return null;
}

/** Servers turn away a dead cookie, or a token that they just delete, with a 403 or a login page. */
function mayDieQuietly<U>({ context, session }: Send<U>): boolean {
  const backend = backendOf(context, session);
  return hasNoTokens(backend) || !canRenew(session, backend);
}

function checkUser<U>(context: Context<U>, session: Session<U>): void {
  const { tab, restore, trust } = context;
  if (!hasSameTokens(tab.activeSession, session)) return;
  if (restore.isRunning || restore.error) {
    trust.noteSuspected(session);
  } else if (!trust.isCoolingDown('user-check', session)) {
    trust.noteSuspected(session);
    trust.startCoolDown('user-check', session);
    void restore.run();
  }
}

function trustAgain<U>({ trust, restore, renewal }: Context<U>, session: Session<U>): void {
  trust.noteAccepted(session, { renewal: !!renewal.error, userCheck: !!restore.error });
}
