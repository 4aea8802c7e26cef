import { OPEN_REQUEST_WAIT, SERVER_WAIT } from './allowances';
import type { History } from './history';
import type { CookieChange } from './jar';

/** No script can read an HttpOnly cookie, so Authogonal cannot know of this change until it asks the server. */
export function isUnseen({ isByApp, isTold }: CookieChange): boolean {
  return isByApp && !isTold;
}

/** With nothing but an email, another user's cookie looks the same as a change of one's own email. */
export function mayLookRenamed({ schedule, site }: History): boolean {
  return schedule.userShape === 'email' && site.jar.changes.some(isUnseen);
}

/** The browser sets a reply's cookie even in a frozen tab, whose script can then warn nobody. */
export function cameToFrozenTab({ exchange }: CookieChange): boolean {
  return (
    !!exchange &&
    exchange.deliveredAt !== exchange.receivedAt &&
    exchange.call.endpoint !== 'logout'
  );
}

/** Whether a reply has put another login's cookie, or none, over a login's, and no waiting could have prevented that. */
export function isUnavoidableOverwrite(history: History, change: CookieChange): boolean {
  const { exchange, at } = change;
  if (!exchange || change.isByApp) return true;
  const { call, sentAt } = exchange;
  // Two logins at once: this one was sent before Authogonal could take up the cookie of the app's own call.
  const before = history.site.jar.changes[history.site.jar.changes.indexOf(change) - 1];
  const isTakenUp = [...history.sessions.values()].some(
    ({ person, begunAt }) =>
      person.family === history.familyOf(before?.value?.accessToken) && begunAt < sentAt,
  );
  if (call.endpoint === 'login' && before?.isByApp && !isTakenUp) return true;
  if (isContested(history, change)) return true;
  // A login cannot wait for ever.
  const limit = call.endpoint === 'logout' ? SERVER_WAIT : OPEN_REQUEST_WAIT;
  if (at - sentAt >= limit || hasLoginWaitedInVain(history, sentAt, at)) return true;
  // A logout outlives its page, but the lock that makes logins wait for it does not.
  if (!call.tab.isOpen()) return true;
  // The app's own call set the cookie while this one was on its way. Authogonal did not choose that moment.
  return history.site.jar.changes.some(
    (other) => other.isByApp && other.at >= sentAt && other.at <= at,
  );
}

/** Whether a login had waited to its limit, and left between these two times. */
function hasLoginWaitedInVain(history: History, from: number, to: number): boolean {
  return history.callsTo('login').some(({ call, sentAt }) => {
    const login = history.logins.findLast(({ tab, at }) => tab === call.tab && at <= sentAt);
    return !!login && sentAt - login.at >= OPEN_REQUEST_WAIT && from < sentAt && sentAt < to;
  });
}

/**
 * Whether a login's reply set the cookie while the app's own login was still waiting for its turn.
 * No script can see which of the two replies came last.
 */
export function isContested(history: History, { exchange, at }: CookieChange): boolean {
  return (
    exchange?.call.endpoint === 'login' &&
    history.logins.some((login) => login.takesUp && login.at <= at && at <= history.endOf(login))
  );
}

/** Whether the cookie has left this login in a way that Authogonal could not prevent. */
export function hasLostCookie(history: History, family: number): boolean {
  const isOurs = (token: string | undefined) => history.familyOf(token) === family;
  return history.site.jar.changes.some((change) =>
    isOurs(change.value?.accessToken)
      ? isContested(history, change)
      : isOurs(change.before?.accessToken) && isUnavoidableOverwrite(history, change),
  );
}
