// A call notes the cookie's generation as it leaves. If that has changed when the reply comes, the
// cookie is in doubt.
import type { Call, OnReply } from '../../login/feature';
import { identify, identityOf } from '../../login/identify';
import type { Login } from '../../login/login';
import { areOtherIdentities } from '../../record/owner';
import { hasNoTokens } from '../../services/backend';
import { type Cookie, isHeldBy, isVacant, markHolder, sessionIn } from './cookie';
import { raiseDoubt } from './doubt';
import { NEWS } from './marks';

/** For a call that carries the cookie, as it leaves. */
export function watchCookie<U>(cookie: Cookie<U>, call: Call<U>): OnReply<U> | undefined {
  const { login, isApi, isOutdated } = call;
  if (isOutdated) return () => raiseDoubt(cookie);
  if (!login) return watchGuest(cookie);
  return isApi ? watchRequest(cookie, login) : watchUserCall(cookie, login);
}

function watchGuest<U>(cookie: Cookie<U>): OnReply<U> | undefined {
  // In an outage, a read may leave as a guest's while the cookie still holds the session.
  const mayCarryLogin = !!sessionIn(cookie) || !isVacant(cookie);
  // Many servers give even a guest a session cookie, in every reply.
  if (!mayCarryLogin && !hasNoTokens(cookie.backend)) return undefined;
  const isUnchanged = cookie.marks.watch();
  return () => !isUnchanged() && (mayCarryLogin || sessionIn(cookie)) && raiseDoubt(cookie);
}

/** The gate has only just seen that the cookie is this login's. */
function watchRequest<U>(cookie: Cookie<U>, login: Login<U>): OnReply<U> {
  const ifMarkChanged = cookie.marks.changes.watch();
  return (hasSucceeded) => {
    function check(): void {
      if (isOver(cookie, login)) doubtAfterEnd(cookie, hasSucceeded);
      else if (!isHeldBy(cookie, login.id)) doubtUnlessNews(cookie);
    }
    if (isOver(cookie, login)) check();
    else ifMarkChanged(check);
  };
}

function watchUserCall<U>(cookie: Cookie<U>, login: Login<U>): OnReply<U> {
  const { context, marks, backend } = cookie;
  const isUnchanged = marks.watch();
  const wasOwnerKnown = !!login.session?.owner;
  return (hasSucceeded, user) => {
    if (isOver(cookie, login)) return doubtAfterEnd(cookie, hasSucceeded);
    if (!isHeldBy(cookie, login.id)) return isUnchanged() ? undefined : doubtUnlessNews(cookie);
    if (user === undefined || !hasNoTokens(backend)) return;
    const session = sessionIn(cookie)!;
    if (!areOtherIdentities(identityOf(context, session), identify(context, user, session))) return;
    // While its user was unknown, the session may have got another user than this reply's cookie has.
    if (wasOwnerKnown) markHolder(cookie, NEWS);
    else raiseDoubt(cookie);
  };
}

function isOver<U>(cookie: Cookie<U>, login: Login<U>): boolean {
  return sessionIn(cookie)?.id !== login.id;
}

/** After an expiry, a refusal can only bring a cookie that is dead. */
function doubtAfterEnd<U>(cookie: Cookie<U>, hasSucceeded: boolean): void {
  if (hasSucceeded || cookie.context.store.record.ended !== 'expired') raiseDoubt(cookie);
}

/** After news, the cookie's user is asked for anyway, and whoever that is belongs there. */
function doubtUnlessNews<U>(cookie: Cookie<U>): void {
  if (cookie.marks.holder?.id !== NEWS) raiseDoubt(cookie);
}
