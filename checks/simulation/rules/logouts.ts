import type { VirtualTab } from '../../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import type { LifecycleTokens } from '../../../projects/authogonal/core/src/services/tokens';
import { BACK_OFF, CALL_WAIT, SERVER_WAIT, SPREAD } from '../allowances';
import type { History, Logout } from '../history';
import type { Exchange } from '../network';
import { endOfCall, type Span } from '../span';
import type { Check, Verdicts } from '../verdicts';
import { isTroubled } from './liveness';
import { isRefused, looksExpired, wasKept } from './refusals';

const MOST_INCONCLUSIVE = 5;

/** A login that the person has logged out of still works at the server. */
export interface Unheard {
  readonly logout: Logout;
  readonly family: number;
  /** The logout calls for that login, and the renewals that served them. */
  readonly tries: Exchange[];
  /** From the logout, until the next try was due at the latest. */
  readonly trying: Span;
}

export const SERVER_HEARS: Check<Unheard> = {
  invariant: 'the server hears of a logout',
  appliesTo: ({ logouts }) => logouts.length > 0,
  excuses: {
    // The tokens are erased, and only the tab that is sending them keeps a copy.
    'the tab that was repeating the call closed': ({ family, tries, trying }, history) => {
      const isGone = (page: VirtualTab): boolean => {
        const next = history.nextPage.get(page);
        return next ? isGone(next) : trying.hasClosed(page);
      };
      const hasLostItsTab = tries.some(
        ({ call }) => call.endpoint === 'logout' && isGone(call.tab),
      );
      return hasLostItsTab && !history.site.isInCookie({ family });
    },
    'its newest tokens may be in a reply that no page kept': ({ family, tries }, history) => {
      const renewals = history
        .callsOf(family, 'refresh', 'rememberMe')
        .filter((one) => !one.refused);
      const newest = renewals.findLast(({ arrivedAt }) => arrivedAt);
      // A relay that could not note how its call ended does not send that token again.
      const isUnnoted = renewals.some(
        (one) =>
          one.call.token === renewals.at(-1)!.call.token &&
          !history.openedAt.has(one.call.tab) &&
          history.during(one.sentAt, endOfCall(one) + SPREAD).hasStorageFailed,
      );
      const isLost = isUnnoted || (!!newest && !wasKept(history, newest));
      return isLost && tries.some(({ refused }) => refused);
    },
    'the server refused every token that there was': ({ family, tries }, history) => {
      const refused = tries.filter((one) => one.refused);
      const tokens = new Set(refused.map(({ call }) => call.token));
      const mayRenew = history.site.canRenew(family) && !isRefused(history, family);
      return tokens.size > (mayRenew ? 1 : 0);
    },
    'the server answered five tries with neither yes nor no': ({ tries }) =>
      tries.filter(({ inconclusiveAt }) => inconclusiveAt).length >= MOST_INCONCLUSIVE,
    'the session was only still on screen, with no tokens left': ({ logout, family }, history) =>
      isRefused(history, family, logout.at) ||
      (history.schedule.reauthenticates && looksExpired(history, family, logout.at)),
    // Nothing in an opaque token shows that.
    "the app had put another login's tokens in its place": ({ logout, family }, history) =>
      history.updates.some(
        (update) =>
          update.family !== family &&
          logout.session!.families.has(update.family) &&
          history.during(logout.session!.begunAt, logout.at).has(update.at),
      ),
    // Some servers end all of a person's sessions at a logout.
    'the same user was back before the call could be repeated': (
      { logout, tries, trying },
      history,
    ) =>
      history.logins.some((login) => {
        // A login into another tenant sends no call for the session that it replaces.
        const hasReplacedIt = history.schedule.hasTenants && login.at <= logout.at;
        return (
          (tries.length > 0 || hasReplacedIt) &&
          login.user === logout.person!.name &&
          trying.overlaps(login.at, history.endOf(login))
        );
      }),
    'its cookie was gone before a call got through': (
      { logout, family, tries, trying },
      history,
    ) => {
      const isOurs = (tokens?: LifecycleTokens) => history.familyOf(tokens?.accessToken) === family;
      if (!history.site.isInCookie({ family })) return false;
      if (!isOurs(history.during(0, logout.at).cookieChanges.at(-1)?.value)) return true;
      const last = tries.findLast(({ call }) => call.endpoint === 'logout');
      // Once its page has closed, the next try waits for a start-up or a request.
      const span = last && trying.hasClosed(last.call.tab) ? history.during(logout.at) : trying;
      return !!last && span.cookieChanges.some(({ value }) => !isOurs(value));
    },
  },
};

/** For when all is calm. */
export function checkServerHeard(history: History, verdicts: Verdicts, logout: Logout): void {
  if (!logout.person) return;
  const { family } = logout;
  const { server } = history.world;
  const tries = history
    .callsOf(family, 'logout', 'refresh', 'rememberMe')
    .filter(({ endedAt = Infinity }) => endedAt >= logout.at - SPREAD);
  const login = server.families[family]!;
  const isOver =
    login.revoked ||
    !server.hasLive(login, history.site.canRenew(family) ? 'refresh' : 'access') ||
    tries.some(
      ({ call, arrivedAt, refused }) => call.endpoint === 'logout' && arrivedAt && !refused,
    );

  const trying = history.during(logout.at, nextTryAt(history, logout, tries));
  const facts = { logout, family, tries, trying };
  verdicts.judge(SERVER_HEARS, isOver, facts, `at ${Math.round(logout.at)} ms`);
}

/** When the try after the last one was due at the latest. */
function nextTryAt(history: History, { at, family }: Logout, tries: Exchange[]): number {
  const last = tries.at(-1);
  if (!last) return at + BACK_OFF;
  let readyAt = endOfWait(last);

  for (const one of history.callsTo('user', 'refresh', 'rememberMe').filter(isTroubled)) {
    // The manual says that a repeat waits until the next login's user is known.
    const isOfNextLogin = history.familyOf(one.call.token) > family;
    // One token is spent at a time, whichever login it belongs to.
    const holdsLock = last.refused && one.call.endpoint !== 'user';
    if ((isOfNextLogin || holdsLock) && one.sentAt < readyAt + BACK_OFF)
      readyAt = Math.max(readyAt, endOfWait(one));
  }
  // No code runs in a frozen tab.
  for (const { call } of tries) {
    const freeze = history.freezes.get(call.tab);
    if (freeze && freeze.from < readyAt + BACK_OFF) readyAt = Math.max(readyAt, freeze.to);
  }
  return readyAt + BACK_OFF;
}

function endOfWait({ call, sentAt, endedAt }: Exchange): number {
  const isRenewal = call.endpoint === 'refresh' || call.endpoint === 'rememberMe';
  return endedAt ?? sentAt + (isRenewal ? CALL_WAIT : SERVER_WAIT);
}
