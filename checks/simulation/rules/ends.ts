import type { Tab } from '../../../projects/authogonal/core/src/manager/world.fixture';
import type { AuthenticationAction } from '../../../projects/authogonal/core/src/state/events';
import type { Person } from '../accounts';
import { CALL_WAIT, PERSON_WAIT, SPREAD, STORAGE_WAIT } from '../allowances';
import type { History, Session } from '../history';
import type { Exchange } from '../network';
import type { Span } from '../span';
import type { Check, Verdicts } from '../verdicts';
import { cookieLostAt } from './cookie';
import { isRefused, looksExpired, standingRefusals } from './refusals';

/** A session leaves a tab's screen. */
export interface Departure {
  readonly tab: Tab;
  readonly session: Session;
  readonly reason: 'user' | 'idle' | 'replaced' | 'expired';
  /** From just before the session began, until now. */
  readonly life: Span;
}

export const ENDS_FOR_A_CAUSE: Check<Departure> = {
  invariant: 'only a rejection, expiry, logout or login ends a session',
  excuses: {
    // A page that is signed in asks the server first.
    'a starting page found every token past its date': (
      { tab, session, reason, life },
      history,
    ) => {
      const mayBeHeldFor = history.schedule.reauthenticates ? PERSON_WAIT : 0;
      const lately = history.during(history.oldestNewsIn(tab) - STORAGE_WAIT - mayBeHeldFor);
      const isStarting = [...history.startingUntil].some(([page, until]) =>
        lately.overlaps(0, Math.min(until, history.closedAt.get(page) ?? Infinity)),
      );
      return (
        reason === 'expired' &&
        isStarting &&
        [...session.families, ...laterLogins(history, session, life)].some((family) =>
          looksExpired(history, family),
        )
      );
    },
    'the cookie had gone to another login': ({ session, reason }, history) =>
      [...session.families].some((family) => {
        const lostAt = cookieLostAt(history, family);
        if (lostAt === undefined) return false;
        return reason === 'replaced' || history.during(lostAt).calls.some(isRefusal);
      }),
    // A tab hears only of the newest record.
    'the login that replaced it has been refused since': ({ session, reason, life }, history) =>
      reason === 'expired' &&
      laterLogins(history, session, life).some((family) => isRefused(history, family)),
    // Its tab had yet to hear of this login.
    'a logout at the moment of the login ended its cookie': ({ session, life }, history) => {
      const askedAt = [...history.logouts.map(({ at }) => at), ...history.idleEnds];
      const wasLoggedOut = [...session.families]
        .flatMap((family) => history.callsOf(family, 'logout'))
        .some(({ sentAt }) => askedAt.some((at) => Math.abs(sentAt - at) < SPREAD));
      return wasLoggedOut && history.site.isInCookie(session.person) && life.calls.some(isRefusal);
    },
    'a new page without storage found the same login anew': ({ session, reason }, history) => {
      const isFoundAtStart = history.site.isInCookie(session.person) || history.schedule.adopts;
      return (
        reason === 'replaced' &&
        isFoundAtStart &&
        [...history.openedAt.values()].some(
          (at) =>
            at >= session.begunAt - CALL_WAIT &&
            history.during(Math.min(at, session.begunAt), at + SPREAD).hasStorageFailed,
        )
      );
    },
    'another tab found the cookie of a session that was only held': (
      { session, reason, life },
      history,
    ) => {
      const calls = life.calls.filter(({ call }) =>
        session.families.has(history.familyOf(call.token)),
      );
      const refusal = calls.find(isRefusal);
      return (
        reason === 'replaced' &&
        history.schedule.reauthenticates &&
        history.site.isInCookie(session.person) &&
        calls.some(
          ({ sentAt, deliveredAt, refused }) =>
            refusal && sentAt > refusal.sentAt && deliveredAt && !refused,
        )
      );
    },
    // No mark is kept of a stored end. With unreadable storage, only the clock can rank a login above it.
    'an older record outranked it': ({ session }, history) => {
      const restartedAt = history.restarts.findLast((at) => at <= session.begunAt);
      return (
        restartedAt !== undefined &&
        history.during(restartedAt, restartedAt + SPREAD).hasStorageFailed &&
        history.during(0, session.begunAt).wasClockSetBack
      );
    },
  },
};

export const HIDDEN_IN_TIME: Check = {
  invariant: 'only two minutes of inconclusive answers hide a session',
};

/** Nobody is signed out by accident: each end needs a cause that the referee has seen for itself. */
export function checkDeparture(
  history: History,
  verdicts: Verdicts,
  tab: Tab,
  session: Session,
  event: AuthenticationAction<unknown>,
): void {
  const reason = 'reason' in event ? event.reason : 'error' in event ? 'expired' : 'replaced';
  const begunAt = Math.min(session.begunAt, history.oldestNewsIn(tab));
  // Until its own write is through, a logout also ends any session that it comes to hear of.
  const isStorageSlow = history.during(begunAt - STORAGE_WAIT, begunAt).hasStorageFailed;
  const life = history.during(begunAt - (isStorageSlow ? STORAGE_WAIT : SPREAD));
  const hasCause = {
    user: () => history.logouts.some(({ at }) => life.has(at)),
    idle: () => history.idleEnds.some((at) => life.has(at)),
    replaced: () =>
      laterLogins(history, session, life).length > 0 ||
      hasOutsideLogin(history, session, life) ||
      hasChangedTenant(history, session, life),
    // A frozen tab hears of it later, when a logout may have renewed those tokens.
    expired: () =>
      (session.hasExpired ||= [...session.families].some(
        (family) => isRefused(history, family) && !isOwnDoing(history, session, family, life),
      )),
  }[reason]();
  verdicts.judge(ENDS_FOR_A_CAUSE, hasCause, { tab, session, reason, life }, reason);
}

/** A session is hidden only after this very tab has had two minutes of answers that were neither yes nor no. */
export function checkHidden(history: History, verdicts: Verdicts, tab: Tab, session: Session) {
  // A relay's worker asks for its tab.
  const isOwn = ({ call }: Exchange) => call.tab === tab || !history.openedAt.has(call.tab);
  const { calls } = history.during(session.begunAt);
  const times = calls.filter(isOwn).flatMap(({ inconclusiveAt }) => inconclusiveAt ?? []);
  verdicts.expect(HIDDEN_IN_TIME, Math.max(...times) - Math.min(...times) >= CALL_WAIT - SPREAD);
}

/** Whether the server refuses a login only because the library has logged it out, with nobody asking. */
function isOwnDoing(history: History, session: Session, family: number, life: Span): boolean {
  const revocation = history.callsOf(family, 'logout').find((one) => one.arrivedAt && !one.refused);
  if (!revocation || !history.world.server.families[family]!.revoked) return false;
  const askedAt = [...history.logouts.map(({ at }) => at), ...history.idleEnds];
  // The app may pass on tokens of the same user's earlier login, which was rightly logged out.
  const isPassedOn = history.updates.some(
    (update) =>
      update.family === family && update.at >= session.begunAt && session.families.size > 1,
  );
  const wasRefusedBefore = standingRefusals(history, family).some(
    ({ arrivedAt }) => arrivedAt! < revocation.arrivedAt!,
  );
  return !askedAt.some((at) => life.has(at)) && !isPassedOn && !wasRefusedBefore;
}

function isRefusal({ call, refused, deliveredAt }: Exchange): boolean {
  return !!refused && deliveredAt !== undefined && !['login', 'logout'].includes(call.endpoint);
}

/** The logins whose tokens have come in this span, or were still on their way into the store. */
function laterLogins(history: History, session: Session, life: Span): number[] {
  return history.callsTo('login', 'api').flatMap((exchange) => {
    const { call, receivedAt, deliveredAt = 0 } = exchange;
    const result = history.api.results.get(exchange.reply as Response);
    const family = history.familyOf(history.tokensIn(exchange)?.accessToken);
    const isLogin = call.endpoint === 'login' || !!result?.tokens;
    if (!isLogin || family < 0 || receivedAt === undefined) return [];
    // It is stored only once its user has loaded.
    const isStillOpen = history.logins.some(
      (login) =>
        login.tab === call.tab &&
        login.at <= Math.max(receivedAt, deliveredAt) &&
        history.endOf(login) >= life.from,
    );
    // The app's own call may bring the login that is on screen already, and pass it to `login()`.
    const { url } = call.request ?? {};
    const isOther = url ? !url.endsWith('/password') : family !== session.person.family;
    return isOther && (life.has(receivedAt) || isStillOpen) ? [family] : [];
  });
}

function hasOutsideLogin(history: History, { families }: Session, life: Span): boolean {
  return life.cookieChanges.some(
    ({ exchange, value }) => !exchange && !families.has(history.familyOf(value?.accessToken)),
  );
}

function hasChangedTenant(history: History, { person, families }: Session, life: Span): boolean {
  return life.calls.some(({ call, reply }) => {
    const user = call.endpoint === 'user' ? (reply as Person | undefined) : undefined;
    return !!user && families.has(user.family) && user.tenant !== person.tenant;
  });
}
