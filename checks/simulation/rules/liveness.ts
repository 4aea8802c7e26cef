import {
  BACK_OFF,
  COOL_DOWN,
  LOGIN_WAIT,
  OPEN_REQUEST_WAIT,
  PERSON_WAIT,
  SERVER_WAIT,
  SPREAD,
  STORAGE_WAIT,
} from '../allowances';
import type { History, Login } from '../history';
import type { Exchange } from '../network';
import { endOfCall, type Span } from '../span';
import type { Check, Verdicts } from '../verdicts';
import { cookieLostAt } from './cookie';
import { isRefused } from './refusals';
import type { Screen } from './requests';

// A library that did nothing would keep every other invariant.

export interface Attempt {
  readonly login: Login;
  /** From the call of `login()` until now. */
  readonly span: Span;
}

export const SIGNS_IN: Check<Attempt> = {
  invariant: 'with a healthy server, a right password signs in',
  appliesTo: () => true,
  excuses: {
    'a logout or another login overtook it': ({ login, span }, history) => {
      // Until its own write is through, a logout also ends a login that it comes to hear of.
      const isAround = (at: number) => span.overlaps(at, at + history.spreadAt(at));
      return (
        [...history.logouts, ...history.cancels].some(({ at, tab }) =>
          tab === login.tab ? span.has(at) : isAround(at),
        ) ||
        history.idleEnds.some(isAround) ||
        history.logins.some(
          (other) => other !== login && span.overlaps(other.at, history.endOf(other)),
        )
      );
    },
    'the dialog that it was made in ran out of time': ({ login, span }, history) =>
      !!login.isInDialog &&
      history.leaps.some(({ at, ms }) => ms >= PERSON_WAIT && span.from - PERSON_WAIT <= at),
    'the new login was withdrawn, or lost its cookie, before its user had loaded': (
      attempt,
      history,
    ) => {
      const { login, span } = attempt;
      const family = history.familyMadeBy(login);
      return family >= 0 && wasDisturbed(history, family, span);
    },
  },
};

export const LOGIN_LEAVES: Check<Attempt> = {
  invariant: 'a login waits five seconds in all for open requests',
  excuses: { 'failing storage slowed each step': ({ span }) => span.hasStorageFailed },
};

export interface Outcome {
  readonly asked: Screen;
  readonly url: string;
  readonly family: number;
  /** From when the app asked until now. */
  readonly span: Span;
}

export const REQUEST_SUCCEEDS: Check<Outcome> = {
  invariant: "with a healthy server, a user's request succeeds",
  appliesTo: () => true,
  excuses: {
    'its tokens were withdrawn, or its cookie lost, on the way': ({ family, span }, history) => {
      // It may have joined a renewal or an update that had begun before it.
      const joined = history.during(span.from - SPREAD).calls.filter(isToAuthServer);
      const passedOn = history.updates.filter(({ at }) => at >= span.from - SPREAD);
      const from = Math.min(
        span.from,
        ...joined.map(({ sentAt }) => sentAt),
        ...passedOn.map(({ at }) => at),
      );
      return wasDisturbed(history, family, history.during(from));
    },
    // The manual says that no renewal starts then.
    "another request's retry had just been refused in its tab": ({ asked, url, span }, history) => {
      const lately = history.during(
        span.from - COOL_DOWN - (span.hasStorageFailed ? STORAGE_WAIT : SPREAD),
      );
      const own = history.callsTo('api').filter(({ call }) => call.tab === asked.tab);
      const isRetry = (one: Exchange) =>
        own.find(({ call }) => call.request!.url === one.call.request!.url) !== one;
      return own.some(
        (one) =>
          lately.has(one.deliveredAt) &&
          (one.reply as Response).status === 401 &&
          one.call.request!.url !== url &&
          isRetry(one),
      );
    },
    'storage hung meanwhile': ({ span }) => span.hasStorageHung,
  },
};

/** A login has settled. A call that hung before it began does not make the server unhealthy now. */
export function checkSignedIn(history: History, verdicts: Verdicts, login: Login, result: boolean) {
  const span = history.during(login.at);
  if (!login.hasRightPassword || !isHealthy(history, login, span)) return;
  const isShown = result && history.personIn(login.tab)?.name === login.user;
  const isInTime = history.now - login.at <= LOGIN_WAIT;
  verdicts.judge(SIGNS_IN, isShown && isInTime, { login, span }, login.user);
}

/** A login's call leaves. It may first wait for calls to the auth server that someone still waits for. */
export function checkLoginLeaves(history: History, verdicts: Verdicts, sent: Exchange): void {
  const login = history.loginOf(sent);
  if (!login) return;
  const span = history.during(login.at);
  const others = span.calls.filter((one) => one !== sent && isToAuthServer(one));
  const isAlone = !history.logins.some(
    (other) => other !== login && span.overlaps(other.at, history.endOf(other)),
  );
  if (!isAlone || !isHealthy(history, login, span)) return;
  const awaited = others
    .filter(isTroubled)
    .map((one) => Math.min(endOfCall(one), one.sentAt + SERVER_WAIT));
  const waited = history.now - Math.max(login.at, ...awaited);
  const detail = `${Math.round(waited)} ms`;
  verdicts.judge(LOGIN_LEAVES, waited <= OPEN_REQUEST_WAIT + SPREAD, { login, span }, detail);
}

/** A request has settled. The end of its session, which fails it, is judged by itself. */
export function checkSucceeded(
  history: History,
  verdicts: Verdicts,
  asked: Screen,
  url: string,
  isOk: boolean,
): void {
  const { tab, session, person } = asked;
  if (!person || history.sessionIn(tab) !== session || wasFrozen(history, asked)) return;
  const span = history.during(asked.at);
  // An earlier failure may have left a back-off.
  const hasTrouble = history
    .during(asked.at - BACK_OFF)
    .calls.some((one) => isTroubled(one) && (isToAuthServer(one) || one.call.request!.url === url));
  if (hasTrouble || history.world.server.families[person.family]!.revoked) return;
  const holds = isOk && history.now - asked.at <= SERVER_WAIT + SPREAD;
  // With re-authentication, a refused session stays on screen, and its requests wait for the person.
  // With sliding tokens, it stays while an open request may still bring the next token.
  const isHeld = () =>
    (history.schedule.reauthenticates || history.site.slides) &&
    [...session!.families].some((family) => {
      const lostAt = cookieLostAt(history, family) ?? Infinity;
      return (
        isRefused(history, family) ||
        history.during(lostAt).calls.some((one) => one.refused && one.sentAt >= lostAt)
      );
    });
  if (!holds && isHeld()) return;
  verdicts.judge(REQUEST_SUCCEEDS, holds, { asked, url, family: person.family, span }, url);
}

export function isToAuthServer({ call }: Exchange): boolean {
  return call.endpoint !== 'api';
}

export function isTroubled({ transit }: Exchange): boolean {
  return transit !== 'quick';
}

function isHealthy(history: History, login: Login, span: Span): boolean {
  const hasTrouble = span.calls.some(
    (one) => span.has(one.sentAt) && isToAuthServer(one) && isTroubled(one),
  );
  return !hasTrouble && !wasFrozen(history, login);
}

function wasFrozen(history: History, { tab, at }: Login | Screen): boolean {
  return (history.freezes.get(tab)?.from ?? -Infinity) >= at;
}

function wasDisturbed(history: History, family: number, span: Span): boolean {
  return (
    // The second use of a token is judged by itself.
    history.world.server.reused.some((token) => history.familyOf(token) === family) ||
    // The app may pass on tokens that are dead by then.
    [...history.withdrawals, ...history.updates].some(
      (one) => one.family === family && span.has(one.at),
    ) ||
    history
      .callsOf(family, 'api')
      .some(
        ({ call, arrivedAt }) => call.request!.url.endsWith('/password') && span.has(arrivedAt),
      ) ||
    span.cookieChanges.some(
      ({ before, value, exchange }) =>
        // Logging this very cookie out is the library's own doing.
        !(
          exchange?.call.endpoint === 'logout' && history.familyOf(exchange.call.token) === family
        ) &&
        history.familyOf(before?.accessToken) === family &&
        history.familyOf(value?.accessToken) !== family,
    )
  );
}
