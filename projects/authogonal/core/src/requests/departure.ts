import { backendOf, type Context } from '../lifecycle/context/context';
import { undoIfLate } from '../lifecycle/user/user';
import type { Session } from '../session/session';
import { isWrite, type Pass } from './pass';

/** How the requests of a session are noted as open. */
export function openForSession<U>(context: Context<U>, session: Session<U>): Pass['open'] {
  const { cookieSession, slidingSession } = backendOf(context, session);
  const mayAnyReplyChangeSession = !!(cookieSession ?? slidingSession);
  const onReply =
    cookieSession &&
    ((): void => {
      if (cookieSession.agreesWith(session)) undoIfLate(context, session);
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

/** A guest's request never fails with a session. But a write, such as a sign-up, may set the cookie. */
export function openForGuest<U>(context: Context<U>): Pass['open'] {
  return (request) => context.requests.open({ isWrite: false, mayChangeSession: isWrite(request) });
}
