// While the cookie is in doubt, requests wait in every tab, until `settle` has decided.
import { toOutage } from '../../errors/classify';
import { judgeFailure } from '../../errors/judge';
import { admit } from '../../login/admit';
import { askForUser, type UserAnswer } from '../../login/ask-for-user';
import { storedLogin } from '../../login/context';
import { endSession } from '../../login/end-session';
import { identify, identityOf } from '../../login/identify';
import type { Login } from '../../login/login';
import type { WaitWhile } from '../../login/open-requests';
import type { Logout } from '../../logouts/logout';
import { within } from '../../platform/clock';
import { WAIT_LIMIT } from '../../platform/limits';
import { areKnownToDiffer } from '../../record/owner';
import type { Transaction } from '../../record/record-store';
import type { Session } from '../../record/session';
import { callTo, hasNoTokens } from '../../services/backend';
import {
  type Cookie,
  hasDomainNews,
  isHeldBy,
  markHolder,
  mayHoldUnseenLogin,
  needsLogout,
  oweLogout,
  sessionIn,
} from './cookie';
import { logoutOf } from './logout';
import { NEWS } from './marks';

/** A reply may have put the wrong cookie in place. */
export function raiseDoubt<U>(cookie: Cookie<U>): void {
  markDoubt(cookie);
  if (!sessionIn(cookie)) return void logoutOf(cookie).send();
  cookie.hasLateReplies = true;
  settleInTurn(cookie).catch(() => undefined); // The mark stays, so the next request asks again.
}

/** For a change of the cookie that the app has made. A sign-in under way may still take it up. */
export function doubtInTurn<U>(cookie: Cookie<U>, remember: boolean): void {
  cookie.marks.markUnknown(remember);
  settleInTurn(cookie).catch(() => undefined);
}

function markDoubt<U>(cookie: Cookie<U>): void {
  const session = sessionIn(cookie);
  if (session) cookie.marks.markUnknown(session.remember);
  else oweLogout(cookie);
}

/** Makes the record and the cookie agree, or rejects. A login or logout in any tab goes first. */
export function settleInTurn<U>(cookie: Cookie<U>): Promise<void> {
  return (cookie.settling ??= waitAndSettle(cookie));
}

async function waitAndSettle<U>(cookie: Cookie<U>): Promise<void> {
  const { context, marks } = cookie;
  const { store, requests } = context;

  async function inTurn(tx: Transaction<U>, waitWhile: WaitWhile): Promise<Logout<U> | undefined> {
    if (cookie.hasLateReplies) {
      // The lock's last holder may have cleared the mark. A request that left now could change the
      // cookie on purpose, as an impersonation does, and would be taken for a late reply.
      markDoubt(cookie);
      await waitWhile(() => requests.areOpen());
    }
    cookie.settling = undefined;
    cookie.hasLateReplies = false;
    return sessionIn(cookie) ? void (await settle(cookie, tx)) : settleWithNoSession(cookie);
  }

  const logout = await requests.limitWaits((waitWhile) =>
    store.exclusive((tx) => inTurn(tx, waitWhile)),
  );
  if (!logout) return;

  await logout.send();
  // Another tab's try may be next in turn.
  if (marks.isLogoutOwed) await store.exclusive(() => Promise.resolve());
  if (marks.isLogoutOwed && cookie.latest?.isStillFailing?.()) throw toOutage(undefined);
}

/** Under the lock, a mark that does not name the session shows a login that never finished. */
export async function settle<U>(cookie: Cookie<U>, tx: Transaction<U>): Promise<void> {
  const { context, marks } = cookie;
  const login = storedLogin(context)!;
  const session = login.session!;
  if (session.hasLostCookie) return void (await endSession(context, 'cookie-lost'));
  if (isHeldBy(cookie, login.id)) return;

  const { holder } = marks;
  const isFromDomain = hasDomainNews(cookie);
  const isUnchanged = marks.watch();
  const answer = await askWhoseItIs(cookie, login);
  if (!login.session) return;
  const owner = answer && identify(context, answer.user, session).owner;
  const isOtherUser = areKnownToDiffer(identityOf(context, session).owner, owner);
  if (isOtherUser && (holder?.id !== NEWS || marks.holder?.id !== NEWS))
    return void (await endSession(context, 'cookie-lost'));
  // The answer may be older than the latest news.
  if (isOtherUser && !isUnchanged()) return settle(cookie, tx);

  // The cookie may be that of a login without `remember`, which must end with the browser.
  const remember = holder?.remember !== false && (isFromDomain || session.remember);
  if (remember !== session.remember) await tx.update({ ...login.session, remember });
  if (answer) await admit(context, login, answer, tx);
  // A refused cookie must be renewed or expire. And only a renewal shows whose a refresh cookie is.
  else if (login.session && (isFromDomain || hasNoTokens(login.backend)))
    await tx.update(asExpired(login.session));
  if (isUnchanged()) markHolder(cookie);
}

/** Makes requests in every tab wait for a renewal. */
function asExpired<U>(session: Session<U>): Session<U> {
  return { ...session, access: { token: session.access?.token ?? '', expiresAt: 1 }, renewAt: 1 };
}

function settleWithNoSession<U>(cookie: Cookie<U>): Logout<U> | undefined {
  const { context } = cookie;
  const mayHoldLogin = mayHoldUnseenLogin(cookie);
  // With another back end's session on screen, the cookie must hold none of this app's.
  const isStray = mayHoldLogin && !!storedLogin(context) && !hasDomainNews(cookie);
  if (needsLogout(cookie) || isStray) return logoutOf(cookie);
  if (mayHoldLogin && !storedLogin(context)) void context.restore.run();
  return undefined;
}

/** Nothing where the cookie is dead, or is not what requests go by. The next renewal deals with those. */
async function askWhoseItIs<U>(
  { context, backend }: Cookie<U>,
  login: Login<U>,
): Promise<UserAnswer<U> | undefined> {
  if (!hasNoTokens(backend)) return undefined;
  try {
    return await within(context.platform, WAIT_LIMIT, askForUser(context, login, login.session!));
  } catch (error) {
    const verdict = judgeFailure(error, callTo(backend, 'user'), context.settings.classifyError);
    if (verdict === 'rejection') return undefined;
    throw toOutage(error);
  }
}
