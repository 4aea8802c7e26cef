import { type Context, storedSession } from '../../login/context';
import { endSession } from '../../login/end-session';
import type { Doubt, Feature } from '../../login/feature';
import type { Cancel } from '../../platform/platform';
import { ruleFor } from '../../record/end-causes';
import type { Session } from '../../record/session';
import { type Backend, hasNoTokens } from '../../services/backend';
import {
  type Cookie,
  dropLogout,
  hasDomainNews,
  isHeldBy,
  isVacant,
  markHolder,
  mayHoldUnseenLogin,
  oweLogout,
  sessionIn,
} from './cookie';
import { discoverSession } from './discover';
import { DomainMark } from './domain-mark';
import { raiseDoubt, settle, settleInTurn } from './doubt';
import { followDomain } from './follow-domain';
import { logoutOf, sendLogout } from './logout';
import { CookieMarks, UNKNOWN } from './marks';
import { renewCookie } from './renewal';
import { ReturnCheck } from './return-check';
import { signInWithCookie } from './sign-in';
import { watchCookie } from './watch-call';

/** A page that is back from a login outside the app gets this long to take up its new cookie. */
const OWED_LOGOUT_DELAY = 2_000;

/**
 * For a back end whose session an HttpOnly cookie holds. The browser sends that cookie from every
 * tab, any reply can change it, and only the server can read or clear it.
 */
export function cookieFeature<U>(context: Context<U>, backend: Backend<U>): Feature<U> {
  const { platform } = context;
  const shared = backend.cookieDomain && platform.domainFlags?.(backend.cookieDomain);
  const domain = shared ? new DomainMark(platform, shared, backend.name) : undefined;
  const cookie: Cookie<U> = {
    context,
    backend,
    marks: new CookieMarks(platform, backend.name),
    domain,
  };
  const returnCheck = new ReturnCheck(cookie);
  const doubt: Doubt<U> = { settle: (tx) => (tx ? settle(cookie, tx) : settleInTurn(cookie)) };
  const settleSoon = (): void => void settleInTurn(cookie).catch(() => undefined);
  let hasResumed = false;

  function wake(): void {
    followDomain(cookie);
    // A tab that closed in the middle of a login may have left a cookie that no tab shows.
    if (!cookie.marks.isLogoutOwed && !isVacant(cookie)) settleSoon();
    returnCheck.start();
  }

  /** Takes up what an earlier page left unfinished. */
  function resume(): void {
    const { hasOutlivedBrowser, holder, isLogoutOwed } = cookie.marks;
    const mayBeOverwritten = hasOutlivedBrowser && holder?.id === UNKNOWN && sessionIn(cookie);
    if (mayBeOverwritten) void endSession(context, 'cookie-lost');
    else if (hasOutlivedBrowser || isLogoutOwed) void logoutOf(cookie).sendAfter(OWED_LOGOUT_DELAY);
    // An unfinished login's cookie must not stay beside another back end's session.
    else if (storedSession(context) && !sessionIn(cookie) && mayHoldUnseenLogin(cookie))
      settleSoon();
    hasResumed = true;
  }

  return {
    start(): Cancel {
      // Consent tools delete cookies that they do not know.
      const keepOpenMark = (): unknown =>
        sessionIn(cookie)?.remember === false && domain?.keepOpen();
      const stops = [
        cookie.marks.changes.listen().close,
        platform.onWake(wake),
        domain && platform.flags.watch?.(keepOpenMark),
      ];
      return () => stops.forEach((stop) => stop?.());
    },
    findSession(attempt): Promise<void> {
      followDomain(cookie);
      if (!hasResumed) resume();
      return discoverSession(cookie, attempt);
    },
    beforeSend: ({ isWrite }) => (isWrite ? returnCheck.outcome() : undefined),
    findDoubt(login): Doubt<U> | undefined {
      if (login && login.backend !== backend) {
        // No guest's request will come to take up a logout that was given up, or whose tab has closed.
        const isTrying = cookie.latest && !cookie.latest.logout.isDone;
        if (backend.revoke && !isTrying && cookie.marks.isLogoutOwed) settleSoon();
        return undefined;
      }
      followDomain(cookie);
      // A guest's sign-in holds the lock, and may be waiting for this very request.
      const isSigningIn = cookie.isSignInUndisturbed && context.tab.signIn;
      if (!login) return isSigningIn || isVacant(cookie) ? undefined : doubt;
      return isHeldBy(cookie, login.id) && !login.session?.hasLostCookie ? undefined : doubt;
    },
    onSend: (call) =>
      (call.backend ?? backend) === backend ? watchCookie(cookie, call) : undefined,
    planSignIn: (plan) =>
      plan.backend === backend
        ? { ...plan, around: (...rest) => signInWithCookie(cookie, plan, ...rest) }
        : plan,
    aroundRenewal: (login, send) =>
      login.backend === backend ? renewCookie(cookie, login, send) : undefined,
    aroundLogout: (oneTry) =>
      oneTry.logout.backend === backend ? sendLogout(cookie, oneTry) : undefined,
    onReplace: (before) =>
      sessionIn(cookie) ? noteStart(cookie, before) : noteEnd(cookie, before),
    followRecord: () => sessionIn(cookie)?.hasLostCookie && settleSoon(),
  };
}

/** This tab has started a session in the cookie. */
function noteStart<U>(cookie: Cookie<U>, before: Session<U> | undefined): void {
  const { backend, domain, isSignInUndisturbed } = cookie;
  dropLogout(cookie);
  const isOwnDoing = isSignInUndisturbed ?? (before && !hasDomainNews(cookie));
  if (isOwnDoing) domain?.tell(sessionIn(cookie)!.remember ? 'remembered' : 'not-remembered');
  if (isSignInUndisturbed?.() !== false) markHolder(cookie);
  // A reply that came just before a change of user or tenant may have put the old cookie back.
  if (before && !isSignInUndisturbed && hasNoTokens(backend)) raiseDoubt(cookie);
}

/** This tab has ended a session, or started another back end's. The cookie must not live on. */
function noteEnd<U>(cookie: Cookie<U>, before: Session<U> | undefined): void {
  const { context, backend, marks, domain } = cookie;
  const { session, ended, epoch } = context.store.record;
  const { rank, reason, looksForCookie } = ruleFor(ended);
  // Only the person's own logout ends a login that another app has made since.
  if (ended !== 'user' && hasDomainNews(cookie)) return;

  if (before?.backend === backend.name) {
    // The server has refused a renewal, but the cookie may work until its own time is up.
    const mayStillWork =
      ended === 'expired' && epoch > 0 && hasNoTokens(backend) && backend.refresh;
    if (mayStillWork) void logoutOf(cookie, 'discarded').send();
    else if (!looksForCookie && !marks.isLogoutOwed) oweLogout(cookie);
  } else if (!before && rank === 'logout' && reason !== 'expired') {
    // During start-up or a login, the cookie may hold a session that no record shows.
    const isSignedOut = context.hub.getState().status === 'anonymous';
    if (!isSignedOut || !isVacant(cookie)) void logoutOf(cookie, reason).send(reason === 'user');
  } else if (!before && session && !marks.isLogoutOwed && !isVacant(cookie)) {
    void logoutOf(cookie, 'replaced').send();
  }
  if (rank === 'logout' && marks.isLogoutOwed) domain?.tell('logout-owed');
}
