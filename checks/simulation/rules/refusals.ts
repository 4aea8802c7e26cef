import { OPEN_REQUEST_WAIT, SERVER_WAIT, SPREAD } from '../allowances';
import type { History } from '../history';
import type { Exchange } from '../network';

/** Whether the server has refused the last thing that could keep a login going. */
export function isRefused(history: History, family: number, at = history.now): boolean {
  const renewals = history.callsOf(family, 'refresh', 'rememberMe');
  return standingRefusals(history, family, at).some(({ call, sentAt }) => {
    if (call.endpoint === 'rememberMe' || !history.site.canRenew(family)) return true;
    if (call.endpoint === 'refresh') return !history.world.server.families[family]!.remember;
    // A token that a renewal has only just brought is not worth another.
    const justBefore = history.during(sentAt - SERVER_WAIT, sentAt);
    return renewals.some(({ refused, deliveredAt }) => !refused && justBefore.has(deliveredAt));
  });
}

/** Whether every token of a login is past its date by the device's clock. */
export function looksExpired(history: History, family: number, at = history.now): boolean {
  const { lifetimes, families } = history.world.server;
  const newest = history
    .callsOf(family, 'refresh', 'rememberMe')
    .findLast(
      (one) =>
        one.sentAt <= at &&
        !one.refused &&
        wasKept(history, one) &&
        !history.during(one.sentAt, at).hasStorageFailed,
    );
  const issuedAt = newest?.sentAt ?? history.site.accounts.loggedInAt(family);
  const hasRememberMe = families[family]!.remember && history.site.canRenew(family);
  const lifetime = hasRememberMe ? lifetimes.rememberMe : lifetimes.refresh;
  // A page dates tokens as it gets them, and the clock may have been set back on their way.
  const datedAt = timesOfReceipt(history, family).filter((time) => time > issuedAt && time < at);
  return [issuedAt, ...datedAt].some(
    (time) => history.during(time, at).lengthByClock >= lifetime * 1000,
  );
}

function timesOfReceipt(history: History, family: number): number[] {
  const replies = history
    .callsTo('login', 'refresh', 'rememberMe')
    .filter((one) => history.familyOf(history.tokensIn(one)?.accessToken) === family);
  const passedOn = [...history.logins, ...history.updates].filter((one) => one.family === family);
  return [
    ...replies.flatMap(({ deliveredAt }) => deliveredAt ?? []),
    ...passedOn.map(({ at }) => at),
  ];
}

/** The server's refusals of a login that had reached the browser by then, and that nothing had cured. */
export function standingRefusals(history: History, family: number, at = history.now): Exchange[] {
  const answers = history
    .callsOf(family, 'refresh', 'rememberMe', 'user')
    .filter(({ deliveredAt = Infinity }) => deliveredAt <= at);
  const cures = (refusal: Exchange, later: Exchange) =>
    !later.refused &&
    later.sentAt >= refusal.deliveredAt! &&
    (later.call.endpoint !== 'user' || refusal.call.endpoint === 'user') &&
    wasKept(history, later);
  return answers.filter(
    (refusal) =>
      refusal.refused &&
      !answers.some((later) => cures(refusal, later)) &&
      !isRescued(history, refusal, family),
  );
}

/** Whether a reply reached a page that lived to store it. */
export function wasKept(history: History, { call, sentAt, deliveredAt }: Exchange): boolean {
  if (deliveredAt === undefined) return false;
  const storedAt = deliveredAt + history.spreadAt(deliveredAt);
  if (history.openedAt.has(call.tab)) return !history.during(sentAt, storedAt).hasClosed(call.tab);
  // A relay's worker may send its call just after the page that asked for it has closed.
  return !history.during(sentAt - SPREAD, storedAt).hasPageClosed;
}

/** Whether the refusal is due to a change of password whose tokens the app passed on in time, and still work. */
function isRescued(history: History, refusal: Exchange, family: number): boolean {
  const { accounts } = history.site;
  const update = history.updates.at(-1);
  if (!update || update.isDeclined || !accounts.works(update.tokens.accessToken)) return false;
  if (!accounts.isOlder(refusal.call.token!, update.tokens.accessToken)) return false;

  return history.callsOf(family, 'api').some((change) => {
    const { call, sentAt, arrivedAt = Infinity, deliveredAt } = change;
    if (!call.request!.url.endsWith('/password') || deliveredAt !== update.at) return false;
    const isInTime =
      arrivedAt <= refusal.arrivedAt! && deliveredAt - sentAt < OPEN_REQUEST_WAIT - SPREAD;
    const hasCookieChanged = history
      .during(deliveredAt)
      .cookieChanges.some(({ exchange }) => exchange !== change);
    const diedWaiting = update.isDeclined === undefined && !call.tab.isOpen();
    const isStored =
      wasKept(history, change) &&
      !diedWaiting &&
      !history.during(sentAt, deliveredAt + SPREAD).hasStorageFailed;
    return isInTime && isStored && !hasCookieChanged;
  });
}
