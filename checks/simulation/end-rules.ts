import type { Tab } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { AuthenticationAction } from '../../projects/authogonal/core/src/state/events';
import type { Person } from './accounts';
import { OPEN_REQUEST_WAIT, SPREAD, STORAGE_WAIT } from './allowances';
import { hasLostCookie, isUnseen } from './cookie-excuses';
import type { History } from './history';
import type { Exchange } from './network';

const INCONCLUSIVE_WAIT = 120_000;

/** A session leaves a tab's screen. */
export interface Departure {
  readonly tab: Tab;
  readonly event: AuthenticationAction<unknown>;
  readonly person: Person;
  readonly begunAt: number;
  /** How long nobody had typed or logged in. */
  readonly idleFor: number;
}

/** Nobody is signed out by accident: each end needs a cause that the referee has seen for itself. */
export function checkDeparture(history: History, departure: Departure): void {
  const { event, begunAt } = departure;
  const reason = 'reason' in event ? event.reason : 'error' in event ? 'expired' : 'replaced';
  // Until its own write is through, a logout also ends any session that it comes to hear of.
  const reach = history.hasStorageFailed ? STORAGE_WAIT : SPREAD;
  const hasLoggedOut = history.logouts.some(({ at }) => at >= begunAt - reach);
  // A tab hears only of the newest record, so it may hear of a later session's end instead of its own.
  const wasReplaced = isReplacementDue(history, departure);
  if (reason === 'idle' && departure.idleFor >= history.schedule.idleTimeout * 1000)
    history.idleEndAt = history.now;
  const isJustified = {
    user: () => hasLoggedOut,
    idle: () => history.idleEndAt >= begunAt - reach,
    replaced: () => wasReplaced || mayBeFoundAnew(history, departure),
    expired: () =>
      wasRefused(history, departure) ||
      hasClockPassedExpiry(history) ||
      // A logout at the moment of the login ended the new cookie, before its tab could hear of that login.
      (hasLoggedOut && !!history.site.cookie && hasAnyRefusal(history)) ||
      (wasReplaced && hasAnyRefusal(history)),
  }[reason]();
  history.expect(isJustified, 'only a rejection, expiry, logout or login ends a session', reason);
}

/** A session is hidden only after this very tab has had two minutes of answers that were neither yes nor no. */
export function checkHidden(history: History, tab: Tab): void {
  // A relay's worker asks for its tab.
  const isOwn = ({ call }: Exchange) =>
    call.tab === tab || (!!history.site.relay && !('manager' in call.tab));
  const times = history.network.sent
    .filter(isOwn)
    .flatMap(({ inconclusiveAt }) => inconclusiveAt ?? []);
  const span = Math.max(...times) - Math.min(...times);
  history.expect(
    span >= INCONCLUSIVE_WAIT - SPREAD,
    'only two minutes of inconclusive answers hide a session',
  );
}

function isReplacementDue(history: History, { person, begunAt }: Departure): boolean {
  const since = begunAt - SPREAD;
  const hasOtherLogin = history.network.exchanges.some((exchange) => {
    const { call, refused, reply, receivedAt, deliveredAt = 0 } = exchange;
    const isLogin =
      call.endpoint === 'login' ? !refused : !!history.api.results.get(reply as Response)?.tokens;
    const tokens =
      history.site.setCookie.get(reply as object)?.value ??
      history.api.results.get(reply as Response)?.tokens ??
      (reply as { accessToken?: string });
    const isOther =
      call.endpoint === 'api' || history.familyOf(tokens?.accessToken) !== person.family;
    if (!isLogin || !isOther || receivedAt === undefined) return false;
    // It is stored only once its user has loaded.
    const isStillOpen = history.logins.some(
      (login) =>
        login.tab === call.tab &&
        login.at <= Math.max(receivedAt, deliveredAt) &&
        history.endOf(login) >= since,
    );
    return receivedAt >= since || isStillOpen;
  });
  const hasOtherTenant = history.network.exchanges.some(({ call, reply }) => {
    const user = call.endpoint === 'user' ? (reply as Person) : undefined;
    return user?.family === person.family && user.tenant !== person.tenant;
  });
  return hasOtherLogin || hasOtherTenant || hasLostCookie(history, person.family);
}

/** Whether a new tab may take the one login that there is for a new session. */
function mayBeFoundAnew(history: History, departure: Departure): boolean {
  const { site, schedule } = history;
  // With no storage, a new tab may hear from no other in time.
  if (history.hasStorageFailed && (site.cookie || schedule.adopts)) return true;
  // A session that was refused, and is only held on screen, may have left a cookie that works.
  return !!site.cookie && schedule.reauthenticates && wasRefused(history, departure);
}

function refusals(history: History): Exchange[] {
  return history.callsTo('refresh', 'rememberMe', 'user').filter(({ refused }) => refused);
}

function hasAnyRefusal(history: History): boolean {
  return refusals(history).length > 0;
}

function wasRefused(history: History, { person }: Departure): boolean {
  // The app may have put another login's tokens into the session.
  const families = [person.family, ...history.updates.map(({ family }) => family)];
  const own = refusals(history).filter(({ call }) =>
    families.includes(history.familyOf(call.token)),
  );
  if (own.some((refusal) => !isRescuable(history, refusal))) return true;
  // The refusal was for a cookie that was replaced, unseen, while the call was on its way.
  const isOutdated = ({ sentAt, receivedAt = 0 }: Exchange) =>
    history.site.jar.changes.some(
      (change) => isUnseen(change) && sentAt <= change.at && change.at <= receivedAt,
    );
  if (refusals(history).some(isOutdated)) return true;
  return hasAnyRefusal(history) && hasLostCookie(history, person.family);
}

/** Whether the refusal is due to a change of password whose reply came in time, and still works. */
function isRescuable(history: History, refusal: Exchange): boolean {
  const { accounts } = history.site;
  const family = history.familyOf(refusal.call.token);
  return history.callsTo('api').some(({ call, reply, sentAt, arrivedAt, deliveredAt }) => {
    const { tokens, user } = history.api.results.get(reply as Response) ?? {};
    if (
      !call.request!.url.includes('/password') ||
      user?.family !== family ||
      deliveredAt === undefined
    )
      return false;
    const isInTime =
      arrivedAt! <= refusal.arrivedAt! && deliveredAt - sentAt < OPEN_REQUEST_WAIT - SPREAD;
    // The app must live to pass the tokens on, and they must reach the other tabs.
    const wasPassedOn = call.tab.isOpen() && !history.hasStorageFailed;
    return (
      isInTime &&
      wasPassedOn &&
      accounts.works(tokens!.accessToken) &&
      history.updates.some(({ at }) => at === deliveredAt)
    );
  });
}

/** A starting tab believes the clock where every token is past its date. */
function hasClockPassedExpiry({ leapt, world }: History): boolean {
  return leapt >= world.server.lifetimes.refresh * 1000;
}
