import { sessionChanged } from '../errors/auth-error';
import { askFeatures, type Context } from '../login/context';
import type { Login } from '../login/login';
import type { ApiResponse } from '../services/backend';
import { mayEndWithout401 } from '../record/renewal-tokens';
import { hasSameAccess, type Session, tokensOf } from '../record/session';
import type { UrlMatcher } from './api-urls';
import { checkUser } from './check-user';
import { decideResponse, FIRST_SEND, type History, type ResponseFacts } from './decide-response';
import { buildPass, type GateRequest, type GateResponse, opener, type Pass } from './pass';
import { headerOf, isRefusal, type Reading, readResponse } from './read-response';
import { supplyLogin } from './token-supply';

/** One send of a request. */
interface Send<U> {
  readonly context: Context<U>;
  readonly isApi: UrlMatcher;
  readonly login: Login<U>;
  /** The login's session as the request left. */
  readonly session: Session<U>;
  readonly history: History;
}

/** The pass for a request with a login, whose response then comes to `review`. */
export function loginPass<U>(
  given: Omit<Send<U>, 'session'>,
  request: GateRequest,
): Pass | Promise<Pass> {
  const { context, login } = given;
  const { backend, trust, shown: session } = login;
  const send = { ...given, session };
  const readReply = askFeatures(context, (feature) => feature.readReply?.(login));
  const readsBody = !!context.settings.renewOn?.some((entry) => typeof entry === 'function');
  const watchesAll =
    readsBody ||
    !!(backend.shouldResend ?? readReply) ||
    mayEndWithout401(session, backend) ||
    trust.isRefused(session);
  trust.noteHandedOut(session);

  const reviewReply: Pass['review'] = (sent, response) => {
    const reading = {
      ...readResponse(sent, response, send.isApi),
      isRefusal: isRefusal(context.settings.renewOn, response),
    };
    const reviewNow = (): Promise<Pass | null> | undefined => review(send, sent, response, reading);
    const waiting = !reading.isForeign && readReply?.(response.headers, reading.isRefusal);
    return waiting ? waiting.then(() => reviewNow() ?? deliverAfterWait(send)) : reviewNow();
  };

  return buildPass(
    context,
    request,
    { backend, tokens: tokensOf(session) },
    {
      sessionId: login.id,
      open: opener(context, login),
      watchesAll,
      readsBody,
      review: reviewReply,
    },
  );
}

/** A bare request in an outage that turns out to need a token gets one, or the outage's error. */
export function reviewBare<U>(context: Context<U>, isApi: UrlMatcher): Pass['review'] {
  const sessionId = context.tab.active?.id;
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
  reading: Reading & Pick<ResponseFacts, 'isRefusal'>,
): Promise<Pass | null> | undefined {
  const { context, login, session, history } = send;
  const { tab, settings, renewal, restore } = context;
  const { trust } = login;
  const { url } = request;
  const { shouldResend } = login.backend;
  const again = (change: Partial<History>): Promise<Pass | null> =>
    sendAgain({ ...send, history: { ...history, ...change } }, session.id, request);

  const hasNewerToken = !hasSameAccess(tab.active?.shown, session);
  const mayHaveEnded = mayEndWithout401(login.shown, login.backend);
  const reaction = decideResponse({
    ...history,
    ...reading,
    // A token that was old as it came has not had a fair try.
    hasRetried: history.hasRetried && !session.access?.wasKept,
    wantsResend: !!response.headers?.get && !!shouldResend?.(request, response as ApiResponse),
    mayEndWithout401: mayHaveEnded,
    hasNewerToken,
    hasSlid: hasNewerToken && !!tab.active?.shown.accessStamp,
    isCoolingDown: trust.isCoolingDown('second-refusal'),
  });

  switch (reaction) {
    case 'deliver':
      if (response.status >= 200 && response.status < 300)
        trust.noteAccepted(session, { renewal: !!renewal.error, userCheck: !!restore.error });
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
    case 'step-up': {
      if (tab.active?.id !== login.id) return undefined;
      const challenge = headerOf(response, 'www-authenticate');
      return askFeatures(context, (feature) => feature.stepUp?.(challenge))?.then((isDone) =>
        isDone ? again({ hasSteppedUp: true }) : deliverAfterWait(send),
      );
    }
    case 'check-user': {
      const checking = checkUser(context, session);
      const canAskForLogin = askFeatures(context, (feature) => feature.stepUp);
      if (!canAskForLogin || !mayHaveEnded || history.hasRetried) return undefined;
      // If the session turns out to be dead, the request is sent again after the new login.
      const hasNewLogin = (): boolean =>
        response.status >= 400 && tab.active !== login && tab.active?.id === login.id;
      return Promise.resolve(checking).then(() =>
        tab.active?.pause || hasNewLogin() ? again({ hasRetried: true }) : deliverAfterWait(send),
      );
    }
    case 'refused-again':
      trust.startCoolDown('second-refusal');
      settings.trace?.({ step: reaction, url });
      return undefined;
    case 'cooling-down':
      settings.trace?.({ step: reaction, url });
      return undefined;
  }
}

/** The caller gets the reply as it came, unless the next session has begun meanwhile. */
function deliverAfterWait<U>({ context, login }: Send<U>): null {
  const { active } = context.tab;
  if (active && active.id !== login.id) throw sessionChanged();
  return null;
}

/** The next pass, unless the session that the request was made for is over. */
async function sendAgain<U>(
  send: Omit<Send<U>, 'login' | 'session'>,
  sessionId: string | undefined,
  request: GateRequest,
): Promise<Pass | null> {
  const { context } = send;
  const { tab } = context;
  const isSameSession = (): boolean => tab.active?.id === sessionId;
  try {
    const login = isSameSession() && (await supplyLogin(context, 'retry'));
    if (typeof login === 'object' && isSameSession()) return loginPass({ ...send, login }, request);
  } catch (error) {
    if (isSameSession()) throw error;
  }
  context.settings.trace?.({ step: 'session-changed', url: request.url });
  // A refusal that has ended the session is the true reason why its request failed.
  const hasExpired = !tab.active && tab.ended?.reason === 'expired';
  if (hasExpired || tab.disposed || isSameSession()) return null;
  throw sessionChanged();
}
