import { isDeepStrictEqual } from 'node:util';
import type { Tab } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import type { LifecycleTokens } from '../../projects/authogonal/core/src/services/tokens';
import { isSamePerson } from './accounts';
import { cameToFrozenTab, hasLostCookie, isUnseen, mayLookRenamed } from './cookie-excuses';
import type { History, Logout } from './history';
import { awaitsItsUse } from './kept-replies';

// What must hold once the network is calm, and every limit has passed.

export function checkTabsConverge(history: History, tabs: Tab[]): void {
  const views = tabs.map(({ manager }) => {
    const { status, user, sessionId, pending } = manager.getState();
    return { status, user, sessionId, pending };
  });
  const [first] = views;
  const settled =
    !first || (['anonymous', 'authenticated'].includes(first.status) && !first.pending);
  const agree = views.every((view) => isDeepStrictEqual(view, first));
  history.expect(settled && agree, 'tabs converge', JSON.stringify(views));
}

/** The cookie signs in the user on screen, and nobody else. */
export function checkCookieAgrees(history: History, tab: Tab): void {
  const { jar, accounts, cookie } = history.site;
  const change = jar.changes.at(-1);
  if (!change) return;
  const origin = jar.changes.find(({ value }) => value?.accessToken === change.value?.accessToken)!;
  if (isUnseen(origin) || cameToFrozenTab(change)) return;
  if (history.personIn(tab) && mayLookRenamed(history)) return;

  // Requests do not go by a refresh cookie, so only the next renewal can show whose it is.
  const mayBeUnread =
    cookie === 'refresh' &&
    !!history.personIn(tab) &&
    hasLostCookie(history, history.personIn(tab)!.family);
  // A server that refuses a token which this cookie has just brought has ended the session itself.
  const family = history.familyOf(change.value?.accessToken);
  const isRefused =
    cookie === 'refresh' &&
    history
      .callsTo('user')
      .some(({ call, refused }) => refused && history.familyOf(call.token) === family);
  // A relay's worker outlives its page, so its reply can set the cookie when no page is there to undo that.
  const { sentAt = Infinity, call } = change.exchange ?? {};
  const cameToWorker =
    !!history.site.relay &&
    call?.endpoint === 'refresh' &&
    [...history.closedAt.values()].some((at) => at >= sentAt && at <= change.at);
  // Nor can anything else show that a login whose tab has closed did set it. The next start-up finds that login.
  const isLeftByClosedTab =
    cookie === 'refresh' &&
    history.logins.some(({ takesUp, endedAt }) => takesUp === change && endedAt === undefined);
  if (mayBeUnread || isRefused || cameToWorker || isLeftByClosedTab) return;

  const works = accounts.works(
    cookie === 'refresh' ? change.value?.refreshToken : change.value?.accessToken,
  );
  const holder = works ? accounts.ownerOf(change.value!.accessToken) : undefined;
  const person = history.personIn(tab);
  const onScreen = person && history.site.isInCookie(person) ? person : undefined;
  // A dead refresh cookie shows only at the next renewal, and signs in nobody till then.
  const agrees = holder
    ? onScreen && isSamePerson(holder, onScreen)
    : !onScreen || cookie === 'refresh';
  history.expect(
    agrees,
    'screen and server agree',
    `${onScreen?.name} on screen, ${holder?.name} in the cookie`,
  );
}

/** An open tab whose access token still works needs a closed tab's reply only at its next renewal. */
export function checkKeptReplies(history: History, tab: Tab): void {
  for (const body of history.site.relay?.keptReplies ?? []) {
    const tokens = JSON.parse(body) as LifecycleTokens;
    const isForLiveSession = history.familyOf(tokens.accessToken) === history.personIn(tab)?.family;
    history.expect(
      isForLiveSession && awaitsItsUse(tokens, history.network.exchanges),
      'no kept reply outlives its use',
    );
  }
}

/** For a token session. A cookie's logout is judged by the cookie. */
export function checkServerWasTold(history: History, logout: Logout): void {
  const { site, world } = history;
  const { person } = logout;
  if (!person || site.isInCookie(person)) return;
  // After re-authentication, the user on screen may still carry the label of the login before.
  const first = history
    .callsTo('logout')
    .find(({ call, sentAt }) => call.tab === logout.tab && sentAt === logout.at);
  const number =
    first && history.schedule.reauthenticates ? history.familyOf(first.call.token) : person.family;
  const family = world.server.families[number];
  if (!family) return;
  const renews = site.renews || site.otherFamilies.has(number);
  const isOver = family.revoked || !world.server.hasLive(family, renews ? 'refresh' : 'access');
  history.expect(isOver || mayGoUnheard(history, logout, number), 'the server hears of a logout');
}

function mayGoUnheard(history: History, { tab }: Logout, family: number): boolean {
  const calls = history.network.sent.filter(({ call }) => history.familyOf(call.token) === family);
  const renewals = calls.filter(
    ({ call, refused }) => ['refresh', 'rememberMe'].includes(call.endpoint) && !refused,
  );
  const logouts = calls.filter(({ call }) => call.endpoint === 'logout');
  const isGone = (page: VirtualTab): boolean =>
    !page.isOpen() && (!history.nextPage.has(page) || isGone(history.nextPage.get(page)!));

  // The tokens are erased, and only the tab that is sending them keeps a copy.
  const hasLostItsTab = isGone(tab) || logouts.some(({ call }) => isGone(call.tab));
  // The only tokens that still work were in a reply that no page got to keep.
  const hasLostTokens = renewals.some(
    ({ call, arrivedAt, deliveredAt }) =>
      arrivedAt && (deliveredAt === undefined || !call.tab.isOpen()),
  );
  // The server will not take the call: it refuses every token that there is, or keeps answering oddly.
  const isRefused = calls.some(
    ({ call, refused }) => refused && call.endpoint !== 'logout' && call.endpoint !== 'user',
  );
  const refusedTokens = new Set(
    logouts.filter(({ refused }) => refused).map(({ call }) => call.token),
  );
  const mayRenew = history.site.renews || history.site.otherFamilies.has(family);
  const isRefusedForGood = refusedTokens.size > (mayRenew && !isRefused ? 1 : 0);
  // A session that is only held on screen has no tokens left to send.
  const wasOnlyHeld =
    history.schedule.reauthenticates && !logouts.length && calls.some(({ refused }) => refused);
  const isInconclusive = calls.filter(({ inconclusiveAt }) => inconclusiveAt).length >= 5;
  // The app has put an earlier login's tokens in their place. Nothing in an opaque token shows that.
  const wasOverwritten =
    history.schedule.reauthenticates && history.updates.some((update) => update.family !== family);
  return (
    wasOverwritten ||
    hasLostItsTab ||
    hasLostTokens ||
    isRefusedForGood ||
    wasOnlyHeld ||
    isInconclusive
  );
}
