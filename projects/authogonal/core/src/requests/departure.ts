import { backendOf, type Context } from '../lifecycle/context/context';
import type { SessionBackend } from '../lifecycle/context/session-backend';
import { undoIfLate } from '../lifecycle/user/user';
import type { Session } from '../session/session';
import { isWrite, type Pass } from './pass';

/** How the requests of a session are noted as open. */
export function openForSession<U>(context: Context<U>, session: Session<U>): Pass['open'] {
  const { cookieSession, slidingSession } = backendOf(context, session);
  const mayAnyReplyChangeSession = !!(cookieSession ?? slidingSession);
  const onReply =
    cookieSession &&
    ((hasSucceeded: boolean): void => {
      if (cookieSession.agreesWith(session)) undoIfLate(context, session, hasSucceeded);
      else cookieSession.undoLateReplies();
    });

  return (request, fail) =>
    context.requests.open({
      isWrite: isWrite(request),
      mayChangeSession: mayAnyReplyChangeSession || isWrite(request),
      fail: request.keepalive ? undefined : fail,
      onReply,
    });
}

/**
 * A guest's request never fails with a session. But a write, such as a sign-up, may set the cookie.
 * So may any request that carries a cookie whose logout has not got through.
 */
export function openForGuest<U>(
  context: Context<U>,
  { cookieSession }: SessionBackend<U>,
): Pass['open'] {
  const undoIfLoggedOut = (): void => {
    if (!cookieSession?.isLogoutOwed()) cookieSession?.undoLateReplies();
  };
  return (request) => {
    const hasEndedCookie = !!cookieSession?.isLogoutOwed();
    return context.requests.open({
      isWrite: false,
      mayChangeSession: hasEndedCookie || isWrite(request),
      onReply: hasEndedCookie ? undoIfLoggedOut : undefined,
    });
  };
}
