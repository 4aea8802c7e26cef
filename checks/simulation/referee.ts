import type { Tab } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import type { AuthenticationAction } from '../../projects/authogonal/core/src/state/events';
import { handleAuthAction } from '../../projects/authogonal/core/src/state/reducer';
import { isSamePerson, type Person } from './accounts';
import { SPREAD, STORAGE_WAIT } from './allowances';
import { isUnseen, mayLookRenamed } from './cookie-excuses';
import { checkDeparture, checkHidden } from './end-rules';
import {
  checkCookieAgrees,
  checkKeptReplies,
  checkServerWasTold,
  checkTabsConverge,
} from './ending-rules';
import type { History, Login } from './history';
import type { Exchange } from './network';
import { RequestRules } from './request-rules';
import { maySpend } from './spending';

/** Watches a run from outside, and notes each broken invariant under its name. Each excuse states its physical reason. */
export class Referee {
  readonly requests: RequestRules;
  private readonly unsettled = new Map<string, Tab>();
  /** When each session was ended by a logout or a restart. */
  private readonly endedAt = new Map<string, number>();
  private readonly endsHeard = new Map<VirtualTab, number>();
  /** Tabs that logged out before they had read anything. Slow storage names that session late. */
  private readonly loggedOutUnread = new Set<Tab>();
  private mayLogoutBeOutranked = false;
  /** When the person last typed in each session, by a clock that counts sleep. */
  private readonly activeAt = new Map<string, number>();
  private promises = 0;

  constructor(private readonly history: History) {
    const { network, site } = history;
    this.requests = new RequestRules(history);
    network.onSend = (exchange) => this.onSend(exchange);
    network.onArrive = (exchange) => this.checkSpending(exchange);
    network.onHandled = (exchange) => this.requests.checkHandled(exchange);
    network.onReceive = (exchange) => site.receive(exchange);
  }

  track(tab: Tab, what: string, promise: Promise<unknown>): void {
    const { history } = this;
    const name = `${what} ${this.promises++}`;
    this.unsettled.set(name, tab);
    promise
      .catch((error: Error) => {
        const mayReject = what === 'request' || (what === 'update' && error.name === 'AuthError');
        if (!mayReject)
          history.expect(false, 'only requests and updates reject', `${error?.stack}`);
        history.expect(
          !JSON.stringify([error, error.message]).includes('SECRET'),
          'no secret in any event',
        );
      })
      .finally(() => this.unsettled.delete(name));
  }

  noteSessionEnd(tab: VirtualTab): void {
    this.endsHeard.set(tab, (this.endsHeard.get(tab) ?? 0) + 1);
  }

  /** Input counts while the session is not overdue, also where an outage hides the session. */
  noteInput(tab: Tab): void {
    const { history } = this;
    const { status, sessionId } = tab.manager.getState();
    const [onlySession, other] = history.sessions.keys();
    const mayBeOver = history.network.exchanges.some(({ refused, call }) => refused && call.token);
    const isHidden = status === 'unavailable' && !other && !history.hasStorageFailed && !mayBeOver;
    const id = sessionId ?? (isHidden ? onlySession : undefined);
    const isInTime = id && this.idleFor(id) < history.schedule.idleTimeout * 1000;
    if (isInTime) this.activeAt.set(id, history.longestNow);
  }

  noteLogout(tab: Tab): void {
    const { history } = this;
    const { sessionId, status } = tab.manager.getState();
    // A tab that has read nothing yet has only the clock to rank its logout above an earlier one.
    this.mayLogoutBeOutranked = status === 'unknown' && history.wasClockSetBack;
    if (status === 'unknown' && history.hasStorageFailed) this.loggedOutUnread.add(tab);
    history.logouts.push({ at: history.now, tab, person: history.personIn(tab) });
    // A login at the same moment elsewhere may win. With re-authentication, it keeps the session's id.
    const isRaced = history.logins.some(
      (login) => login.tab !== tab && history.endOf(login) > history.now - SPREAD,
    );
    if (isRaced && history.schedule.reauthenticates) return;
    // It ends what this tab shows, and every session but one begun at the same moment elsewhere.
    for (const [id, { begunAt }] of history.sessions) {
      const ended = id === sessionId || begunAt < history.now - SPREAD;
      if (ended && !this.endedAt.has(id)) this.endedAt.set(id, history.now);
    }
  }

  watch(tab: Tab): void {
    const { history } = this;
    let mirror = tab.manager.getState();
    tab.manager.subscribe((event) => {
      const before = mirror;
      mirror = handleAuthAction(mirror, event);
      const { sessionId } = mirror;
      const person = mirror.user as Person;
      history.expect(!JSON.stringify(event).includes('SECRET'), 'no secret in any event');
      if (sessionId !== before.sessionId) {
        if (before.sessionId) this.onDeparture(tab, event, before.sessionId, before.user as Person);
        if (sessionId) this.onArrival(tab, sessionId, person);
        this.endsHeard.delete(tab);
      }
      if (event.type.endsWith('] Login Succeeded')) this.noteLoginActivity(tab, sessionId!);
      if (sessionId) this.checkSamePerson(sessionId, person);
    });
  }

  /** For when all is calm. */
  checkEnding(tabs: Tab[]): void {
    const { history } = this;
    const [first] = tabs as [Tab];
    const { sessionId } = first.manager.getState();
    checkTabsConverge(history, tabs);
    const isRevived = sessionId && (this.endedAt.has(sessionId) || this.isLoggedOut());
    history.expect(
      !isRevived || this.mayOldRecordWin(),
      'nothing revives after logout',
      'at the end',
    );
    for (const [name, tab] of this.unsettled)
      history.expect(!tab.isOpen(), 'every promise settles', name);
    checkCookieAgrees(history, first);

    // Without storage, the newest tokens and the relay's replies are only in the memory of some tab.
    if (history.hasStorageFailed) return;
    history.expect(history.site.adoptions <= 1 || history.closedAt.size, 'tokens are adopted once');
    checkKeptReplies(history, first);
    if (this.isLoggedOut()) checkServerWasTold(history, history.logouts.at(-1)!);
  }

  private noteLoginActivity(tab: Tab, sessionId: string): void {
    const login = this.history.logins.find((one) => one.tab === tab && one.endedAt === undefined);
    if (login) this.activeAt.set(sessionId, login.longestAt);
  }

  private idleFor(sessionId: string): number {
    return this.history.longestNow - (this.activeAt.get(sessionId) ?? -Infinity);
  }

  /** Whether a logout is the last word: every login was begun well before it. */
  private isLoggedOut(): boolean {
    const { logouts, logins } = this.history;
    const at = logouts.at(-1)?.at;
    return (
      at !== undefined &&
      !this.mayLogoutBeOutranked &&
      logins.every((login) => at > login.at + STORAGE_WAIT)
    );
  }

  /** After a restart with unreadable storage, only the clock can rank a new record above the stored one. */
  private mayOldRecordWin(): boolean {
    const { restarts, hasStorageFailed, wasClockSetBack } = this.history;
    return restarts.length > 0 && hasStorageFailed && wasClockSetBack;
  }

  private onArrival(tab: Tab, sessionId: string, person: Person): void {
    const { history } = this;
    if (!history.sessions.has(sessionId)) {
      history.sessions.set(sessionId, { person, begunAt: history.now });
    }
    // A tab that was frozen works through old news first.
    const since = Math.max(this.endedAt.get(sessionId) ?? Infinity, history.thawedAt.get(tab) ?? 0);
    if (this.mayOldRecordWin()) return;
    history.expect(history.now <= since + SPREAD, 'nothing revives after logout');
    this.checkWasRemembered(person);
  }

  /** A login from before the last restart is back only if the person, or the server, has remembered one. */
  private checkWasRemembered(person: Person): void {
    const { restarts, logins, site, schedule } = this.history;
    const restartedAt = restarts.at(-1);
    const isByOthers = site.jar.changes.some(isUnseen) || (schedule.adopts && !site.cookie);
    if (restartedAt === undefined || isByOthers) return;
    // `login()` takes up whoever is in the cookie, if a reply has overwritten the one that the app's call set.
    const mayBeFor = ({ user, takesUp }: Login) =>
      user === person.name || (!!takesUp && takesUp !== site.jar.changes.at(-1));
    const isWanted = logins.some(
      (login) => mayBeFor(login) && (login.remember || login.at >= restartedAt),
    );
    this.history.expect(isWanted, 'a login that was not remembered ends with the browser');
  }

  private checkSamePerson(sessionId: string, person: Person): void {
    const { history } = this;
    const session = history.sessions.get(sessionId)!;
    if (mayLookRenamed(history)) session.person = person;
    history.expect(isSamePerson(session.person, person), 'a session keeps its user and tenant');
  }

  private onDeparture(
    tab: Tab,
    event: AuthenticationAction<unknown>,
    sessionId: string,
    person: Person,
  ): void {
    const { history } = this;
    if ('unavailable' in event) return checkHidden(history, tab);
    const heard = this.endsHeard.get(tab);
    const hasHeardOfUnread = this.loggedOutUnread.delete(tab) && heard === 2;
    history.expect(heard === 1 || hasHeardOfUnread, 'onSessionEnd is called once', event.type);
    if (this.mayOldRecordWin()) return;
    // A tab that was frozen works through old news, which may be about a session that no other tab showed.
    const hasJustThawed = history.now < (history.thawedAt.get(tab) ?? -Infinity) + SPREAD;
    const begunAt = hasJustThawed ? 0 : history.sessions.get(sessionId)!.begunAt;
    checkDeparture(history, { tab, event, person, begunAt, idleFor: this.idleFor(sessionId) });
  }

  private onSend(exchange: Exchange): void {
    const { history } = this;
    const { endpoint, tab } = exchange.call;
    // A login begins once it has read the storage, which a freeze puts off.
    const hasJustThawed = history.now < (history.thawedAt.get(tab) ?? -Infinity) + SPREAD;
    const login = history.logins.findLast((one) => one.tab === tab);
    if (endpoint === 'login' && hasJustThawed && login) login.at = history.now;
    this.requests.noteSent(exchange);
  }

  private checkSpending(exchange: Exchange): void {
    const { call } = exchange;
    if (call.endpoint !== 'refresh' && call.endpoint !== 'rememberMe') return;
    const { history } = this;
    const family = history.familyOf(call.token);
    // The server has ended this login already, so a second use cannot end it.
    if (history.world.server.families[family]?.revoked) return;
    const firstLogoutCall = history
      .callsTo('logout')
      .find((logout) => history.familyOf(logout.call.token) === family);
    const isExcused = maySpend(exchange, history.network.exchanges, {
      closedAt: history.closedAt,
      hasRelay: !!history.site.relay && !history.site.otherFamilies.has(family),
      restarts: history.restarts,
      hasStorageFailed: history.hasStorageFailed,
      loggedOutAt: history.logouts.at(-1)?.at ?? firstLogoutCall?.sentAt,
      adopts: history.schedule.adopts,
    });
    history.expect(
      isExcused,
      'a refresh token is spent twice only when its reply was lost',
      call.token,
    );
  }
}
