import { OPEN_REQUEST_WAIT, SERVER_WAIT, SPREAD } from '../allowances';
import type { History } from '../history';
import type { CookieChange } from '../jar';
import type { Exchange } from '../network';
import type { Check, Verdicts } from '../verdicts';

/** A reply has put another login's cookie, or none, over one that was set after its call had left. */
export interface Overwrite {
  readonly late: Exchange;
  /** The change that set the cookie which is now lost. */
  readonly lost: CookieChange;
}

export const NO_OVERWRITE: Check<Overwrite> = {
  invariant: "no late reply overwrites a later login's cookie",
  excuses: {
    // An authenticator's own requests look like a guest's, so none may wait for that login.
    'the app or another page chose the moment': ({ late, lost }, history) => {
      const login = lost.exchange;
      const isBesideOwnLogin = late.call.tab === login?.call.tab && late.sentAt >= login.sentAt;
      return lost.isByApp || (isBesideOwnLogin && history.guestsRequests.has(late));
    },
    'the login had waited for the call as long as it may': ({ late, lost }, history) => {
      const { call, sentAt } = lost.exchange!;
      const { endpoint } = late.call;
      const isGivenUp = endpoint !== 'api' && sentAt - late.sentAt >= SERVER_WAIT;
      // A second submit joins the first, which has waited longer.
      const login = history.logins.find(
        (one) => one.tab === call.tab && history.endOf(one) > sentAt,
      );
      const waited = sentAt - (login?.at ?? sentAt);
      return isGivenUp || (endpoint !== 'logout' && waited >= OPEN_REQUEST_WAIT);
    },
    // A logout outlives its page, but the lock that makes logins wait for it does not.
    "the call's page had closed before the login left": ({ late, lost }, history) => {
      const span = history.during(late.sentAt, lost.exchange!.sentAt);
      return history.openedAt.has(late.call.tab)
        ? span.hasClosed(late.call.tab)
        : span.hasPageClosed;
    },
  },
};

/** Judges a change of the cookie as it happens. */
export function checkCookieChange(history: History, verdicts: Verdicts, change: CookieChange) {
  if (!change.exchange || change.isByApp) return;
  const lost = overwrittenBy(history, change);
  const isWanted = lost && !isLoggedOut(history, lost) && !isGivenUp(history, lost);
  const facts = { late: change.exchange, lost: lost! };
  verdicts.judge(NO_OVERWRITE, !isWanted, facts, change.exchange.call.endpoint);
}

/** Whether a logout has come since the login that set this cookie began, or too late for its tab to hear. */
function isLoggedOut(history: History, { exchange, at }: CookieChange): boolean {
  const login = exchange?.call.endpoint === 'login' ? history.loginOf(exchange) : undefined;
  const since = login?.at ?? at;
  return (
    history.idleEnds.some((at) => at >= since - SPREAD) ||
    history.logouts.some(
      (logout) => logout.at >= (logout.tab === login?.tab ? since : since - SPREAD),
    )
  );
}

/** Whether `login()` had its outcome before the server's reply set this cookie. */
function isGivenUp(history: History, { exchange, at }: CookieChange): boolean {
  const login = exchange?.call.endpoint === 'login' ? history.loginOf(exchange) : undefined;
  return (login?.endedAt ?? Infinity) < at;
}

/** The change that a late reply has undone, if it has. */
export function overwrittenBy(history: History, change: CookieChange): CookieChange | undefined {
  const family = history.familyOf(change.before?.accessToken);
  if (!change.exchange || family < 0 || family === history.familyOf(change.value?.accessToken))
    return undefined;
  const first = history.site.jar.changes.find(
    ({ value }) => history.familyOf(value?.accessToken) === family,
  )!;
  return first.at >= change.exchange.sentAt ? first : undefined;
}

/** When the cookie first left this login. */
export function cookieLostAt(history: History, family: number): number | undefined {
  return lossesOf(history, family)[0]?.at;
}

/** The changes by which another login or a late reply took the cookie from this login. Each is judged by itself. */
export function lossesOf(history: History, family: number): CookieChange[] {
  const isOurs = (token: string | undefined) => history.familyOf(token) === family;
  return history.site.jar.changes.filter((change) => {
    if (!isOurs(change.before?.accessToken) || isOurs(change.value?.accessToken)) return false;
    return !!change.value || !!overwrittenBy(history, change);
  });
}

/**
 * No script can read an HttpOnly cookie. So Authogonal cannot know of one that the app or another page
 * has set, until the app passes it to `login()` or the server has said whose it is.
 */
export function isUnseen(history: History, change: CookieChange): boolean {
  return isUntold(history, change) && isUnasked(history, change);
}

/** Whether the app or another page set this cookie first, and did not pass it to `login()`. */
function isUntold(history: History, change: CookieChange): boolean {
  const { site } = history;
  const token = change.value?.accessToken;
  // A later reply may have set the same cookie again.
  const origin = site.jar.changes.find(({ value }) => value?.accessToken === token)!;
  // Only storage tells a page of a renewal that the relay's worker has taken over from a closed one.
  const { call, sentAt } = origin.exchange ?? {};
  const span = call && !history.openedAt.has(call.tab) && history.during(sentAt!, origin.at);
  if (span && span.hasPageClosed && span.hasStorageFailed) return true;
  return origin.isByApp && !origin.isTold;
}

/** Whether the tabs have yet to hear from the server whose this cookie is. */
function isUnasked(history: History, change: CookieChange): boolean {
  return !history.during(change.at).calls.some(({ call, sentAt, deliveredAt = Infinity }) => {
    if (call.endpoint !== 'user' || call.token !== change.value?.accessToken) return false;
    const heardAt = deliveredAt + history.spreadAt(deliveredAt);
    const isHeard = heardAt < history.now && !history.during(sentAt, heardAt).hasClosed(call.tab);
    return deliveredAt - sentAt < SERVER_WAIT && isHeard;
  });
}
