import { isDeepStrictEqual } from 'node:util';
import type { Tab } from '../../../projects/authogonal/core/src/manager/world.fixture';
import type { LifecycleTokens } from '../../../projects/authogonal/core/src/services/tokens';
import { isSamePerson, type Person } from '../accounts';
import { SERVER_WAIT, STORAGE_WAIT } from '../allowances';
import type { History } from '../history';
import type { CookieChange } from '../jar';
import type { Check, Verdicts } from '../verdicts';
import { isUnseen, lossesOf } from './cookie';
import { standingRefusals } from './refusals';

// What must hold once the network is calm, and every limit has passed.

export const TABS_CONVERGE: Check = { invariant: 'tabs converge', appliesTo: () => true };

/** The cookie's last change, and who is on screen by a cookie. */
export interface Disagreement {
  readonly change: CookieChange;
  readonly onScreen: Person | undefined;
}

export const COOKIE_AGREES: Check<Disagreement> = {
  invariant: 'screen and server agree',
  appliesTo: ({ site }) => !!site.cookie,
  excuses: {
    'nothing has shown the cookie that the app or another page set': ({ change }, history) =>
      isUnseen(history, change),
    // Requests do not go by a refresh cookie.
    'only the next renewal can show that the refresh cookie has changed': (
      { change, onScreen },
      history,
    ) => {
      // The app may also have passed on tokens from before that change.
      const hasPassedOn = history.updates.some(({ at }) => Math.abs(change.at - at) < SERVER_WAIT);
      const setByAppAt = change.isByApp || hasPassedOn ? change.at : undefined;
      const lostAt = onScreen && (lossesOf(history, onScreen.family).at(-1)?.at ?? setByAppAt);
      if (history.site.cookie !== 'refresh' || lostAt === undefined) return false;
      return !history
        .callsTo('refresh')
        .some((one) => one.sentAt > lostAt && one.transit === 'quick');
    },
    'the server refused a token that this refresh cookie had just brought': ({ change }, history) =>
      history.site.cookie === 'refresh' &&
      standingRefusals(history, history.familyOf(change.value?.accessToken)).length > 0,
    // No page was there to undo that.
    "the relay's worker set the refresh cookie after its page had closed": ({ change }, history) =>
      history.site.cookie === 'refresh' &&
      !!change.exchange &&
      !history.openedAt.has(change.exchange.call.tab) &&
      history.during(change.exchange.sentAt, change.at).hasPageClosed,
  },
};

export const ADOPTED_ONCE: Check<{ earlier: number }> = {
  invariant: 'tokens are adopted once',
  appliesTo: ({ schedule, site }) => schedule.adopts && !site.cookie,
  excuses: {
    'storage failed to keep the tokens': ({ earlier }, history) =>
      history.during(earlier, earlier + STORAGE_WAIT).hasStorageFailed,
  },
};

export const NO_REPLY_LEFT: Check<{ family: number }> = {
  invariant: 'no kept reply outlives its use',
  appliesTo: ({ site }) => !!site.relay,
  excuses: {
    // The reply could not be erased, or no page knows of its session.
    'storage has failed since that login': ({ family }, history) =>
      history.during(history.site.accounts.loggedInAt(family)).hasStorageFailed,
  },
};

export function checkTabsConverge(verdicts: Verdicts, tabs: Tab[]): void {
  const views = tabs.map(({ manager }) => {
    const { status, user, sessionId, pending } = manager.getState();
    return { status, user, sessionId, pending };
  });
  const first = views[0]!;
  const isSettled = ['anonymous', 'authenticated'].includes(first.status) && !first.pending;
  const agree = views.every((view) => isDeepStrictEqual(view, first));
  verdicts.expect(TABS_CONVERGE, isSettled && agree, JSON.stringify(views));
}

/** The cookie signs in the user on screen, and nobody else. */
export function checkCookieAgrees(history: History, verdicts: Verdicts, tab: Tab): void {
  const { jar, accounts, cookie } = history.site;
  const change = jar.changes.at(-1);
  if (!change) return;
  const { accessToken, refreshToken } = change.value ?? {};
  const works = accounts.works(cookie === 'refresh' ? refreshToken : accessToken);
  const holder = works ? accounts.ownerOf(accessToken) : undefined;
  const person = history.personIn(tab);
  const onScreen = person && history.site.isInCookie(person) ? person : undefined;
  // A dead refresh cookie shows only at the next renewal, and signs in nobody till then.
  const agrees = holder
    ? !!onScreen && isSamePerson(holder, onScreen)
    : !onScreen || cookie === 'refresh';
  const detail = `${onScreen?.name} on screen, ${holder?.name} in the cookie`;
  verdicts.judge(COOKIE_AGREES, agrees, { change, onScreen }, detail);
}

export function checkAdoptedOnce({ site }: History, verdicts: Verdicts): void {
  site.adoptions.forEach((_, index) => {
    verdicts.judge(ADOPTED_ONCE, index === 0, { earlier: site.adoptions[index - 1]! });
  });
}

/** An open tab whose access token still works needs a closed tab's reply only at its next renewal. */
export function checkKeptReplies(history: History, verdicts: Verdicts, tab: Tab): void {
  const { site, network } = history;
  if (!site.relay) return;
  const renewals = history
    .callsTo('refresh', 'rememberMe')
    .filter((one) => one.arrivedAt && !one.refused);
  const renewalOf = (body: string) => {
    const { accessToken } = JSON.parse(body) as LifecycleTokens;
    return renewals.find(({ reply }) => (reply as LifecycleTokens).accessToken === accessToken)!;
  };
  const left = site.relay.keptReplies.map(renewalOf).find((renewal) => {
    const { accessToken } = renewal.reply as LifecycleTokens;
    const family = history.familyOf(accessToken);
    const isOnScreen = family === history.personIn(tab)?.family;
    const latest = renewals.findLast(({ call }) => history.familyOf(call.token) === family);
    const isUsed = network.sent.some(({ call }) => call.token === accessToken);
    return !isOnScreen || isUsed || renewal !== latest;
  });
  verdicts.judge(NO_REPLY_LEFT, !left, { family: history.familyOf(left?.call.token) });
}
