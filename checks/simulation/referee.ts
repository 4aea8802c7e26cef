import type { Tab } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import type { LifecycleTokens } from '../../projects/authogonal/core/src/services/tokens';
import type { AuthenticationAction } from '../../projects/authogonal/core/src/state/events';
import { handleAuthAction } from '../../projects/authogonal/core/src/state/reducer';
import { isSamePerson, type Person } from './accounts';
import type { History, Login, Session, Update } from './history';
import * as closing from './rules/closing';
import { checkCookieChange, NO_OVERWRITE } from './rules/cookie';
import { checkDeparture, checkHidden, ENDS_FOR_A_CAUSE, HIDDEN_IN_TIME } from './rules/ends';
import * as liveness from './rules/liveness';
import { checkServerHeard, SERVER_HEARS } from './rules/logouts';
import { standingRefusals } from './rules/refusals';
import * as requests from './rules/requests';
import * as revival from './rules/revival';
import { checkSpending, SPENT_ONCE } from './rules/spending';
import { type AnyCheck, type Check, Verdicts } from './verdicts';

const KEEPS_ITS_USER: Check = {
  invariant: 'a session keeps its user and tenant',
};
const HEARD_ONCE: Check<{ tab: Tab; heard: number; session: Session }> = {
  invariant: 'onSessionEnd is called once',
  excuses: {
    // It ended a session then, which failing storage names only now.
    'the tab had logged out before it could read storage': ({ tab, heard, session }, history) => {
      const logout = history.logouts.findLast((one) => one.tab === tab && one.status === 'unknown');
      return (
        heard === 2 &&
        !!logout &&
        history.during(logout.at, Math.max(logout.at, session.begunAt)).hasStorageFailed
      );
    },
  },
};
const LOGOUT_IS_IMMEDIATE: Check = { invariant: 'logout is immediate' };
const NO_SECRET: Check = { invariant: 'no secret in any event' };
const FEW_REJECT: Check = { invariant: 'only requests and updates reject' };
const NO_ERROR: Check = { invariant: 'nothing is written to the console as an error' };
const ALL_SETTLE: Check = { invariant: 'every promise settles', appliesTo: () => true };

export const CHECKS: readonly AnyCheck[] = [
  requests.MADE_AS_ON_SCREEN,
  requests.GUEST_IS_NOBODY,
  requests.REPLY_STAYS_IN_SESSION,
  KEEPS_ITS_USER,
  NO_OVERWRITE,
  ENDS_FOR_A_CAUSE,
  HIDDEN_IN_TIME,
  HEARD_ONCE,
  LOGOUT_IS_IMMEDIATE,
  revival.NOTHING_REVIVES,
  revival.ENDS_WITH_BROWSER,
  SPENT_ONCE,
  NO_SECRET,
  FEW_REJECT,
  NO_ERROR,
  liveness.LOGIN_LEAVES,
  liveness.SIGNS_IN,
  liveness.REQUEST_SUCCEEDS,
  closing.TABS_CONVERGE,
  ALL_SETTLE,
  closing.COOKIE_AGREES,
  revival.LOGOUT_LASTS,
  SERVER_HEARS,
  closing.ADOPTED_ONCE,
  closing.NO_REPLY_LEFT,
];

/** Watches the server, the screens and the public API, and takes each event to the rules as it happens. */
export class Referee {
  readonly verdicts: Verdicts;
  private readonly requests: requests.RequestRules;
  private readonly unsettled = new Map<string, Tab>();
  private readonly endsHeard = new Map<VirtualTab, number>();
  /** When the person last typed in each session, by a clock that counts sleep. */
  private readonly activeAt = new Map<Session, number>();
  private promises = 0;

  constructor(private readonly history: History) {
    const { network, site } = history;
    const verdicts = (this.verdicts = new Verdicts(history));
    this.requests = new requests.RequestRules(history, verdicts);
    network.onSend = (exchange) => {
      if (exchange.call.endpoint === 'login')
        liveness.checkLoginLeaves(history, verdicts, exchange);
      this.requests.checkSent(exchange);
    };
    network.onArrive = (exchange) => checkSpending(history, verdicts, exchange);
    network.onReceive = (exchange) => {
      const change = site.receive(exchange);
      if (change) checkCookieChange(history, verdicts, change);
    };
  }

  track(tab: Tab, what: string, promise: Promise<unknown>): void {
    const { verdicts } = this;
    const name = `${what} ${this.promises++}`;
    this.unsettled.set(name, tab);
    promise
      .catch((error: Error) => {
        const mayReject = what === 'request' || (what === 'update' && error.name === 'AuthError');
        verdicts.expect(FEW_REJECT, mayReject, mayReject ? '' : error.stack);
        verdicts.expect(NO_SECRET, !JSON.stringify([error, error.message]).includes('SECRET'));
      })
      .finally(() => this.unsettled.delete(name));
  }

  /** `mustSucceed` is for a request that the server has no reason to refuse, and that the app lets run. */
  watchRequest(tab: Tab, url: string, mustSucceed: boolean, send: () => Promise<Response>) {
    const asked = this.requests.noteAsked(url, tab);
    const sending = send();
    this.track(tab, 'request', sending);
    return sending
      .catch(() => undefined)
      .then((response) => {
        if (response) this.requests.checkDelivered(url, response);
        if (mustSucceed)
          liveness.checkSucceeded(this.history, this.verdicts, asked, url, !!response?.ok);
        return response;
      });
  }

  watchLogin(facts: Omit<Login, 'at' | 'longestAt'>, logIn: () => Promise<boolean>): void {
    const { history } = this;
    const login: Login = { ...facts, at: history.now, longestAt: history.longestNow };
    history.logins.push(login);
    const loggingIn = logIn().then((result) => {
      login.endedAt = history.now;
      liveness.checkSignedIn(history, this.verdicts, login, result);
    });
    this.track(login.tab, 'login', loggingIn);
  }

  watchLogout(tab: Tab, logOut: () => Promise<void>): Promise<void> {
    const { history } = this;
    const { status } = tab.manager.getState();
    const session = history.sessionIn(tab);
    const family = session?.latestFamily ?? -1;
    history.logouts.push({
      at: history.now,
      tab,
      status,
      session,
      family,
      person: history.personIn(tab),
    });
    const loggingOut = logOut();
    this.track(tab, 'logout', loggingOut);
    this.verdicts.expect(LOGOUT_IS_IMMEDIATE, tab.manager.getState().status === 'anonymous');
    return loggingOut;
  }

  watchUpdate(tab: Tab, tokens: LifecycleTokens, send: () => Promise<boolean>): void {
    const { history } = this;
    const family = history.familyOf(tokens.accessToken);
    const update: Update = { at: history.now, family, tokens };
    history.updates.push(update);
    const session = history.sessionIn(tab) ?? [...history.sessions.values()].at(-1);
    if (session?.person.name === history.world.server.families[family]!.user)
      session.families.add(family);
    this.track(
      tab,
      'update',
      send().then((isTaken) => (update.isDeclined = !isTaken)),
    );
  }

  noteSessionEnd(tab: VirtualTab): void {
    this.endsHeard.set(tab, (this.endsHeard.get(tab) ?? 0) + 1);
  }

  /** Input counts while the session is not overdue, also where an outage hides the session. */
  noteInput(tab: Tab): void {
    const { history } = this;
    const isHidden = tab.manager.getState().status === 'unavailable';
    const session = isHidden ? this.hiddenSession() : history.sessionIn(tab);
    if (session && !this.isIdle(session)) this.activeAt.set(session, history.longestNow);
  }

  watch(tab: Tab): void {
    const { history, verdicts } = this;
    let mirror = tab.manager.getState();
    history.startingUntil.set(tab, Infinity);
    tab.manager.subscribe((event) => {
      const before = history.sessions.get(mirror.sessionId ?? '');
      mirror = handleAuthAction(mirror, event);
      const person = mirror.user as Person;
      const session = mirror.sessionId ? this.sessionFor(mirror.sessionId, person) : undefined;
      verdicts.expect(NO_SECRET, !JSON.stringify(event).includes('SECRET'));
      if ('reason' in event && event.reason === 'idle') this.noteIdleEnd(before);
      if (session !== before) {
        if (before) this.onDeparture(tab, before, event);
        if (session) revival.checkArrival(history, verdicts, tab, session, person);
        this.endsHeard.delete(tab);
      }
      this.noteStatus(tab, mirror.status);
      if (!session) return;
      if (event.type.endsWith('] Login Succeeded')) this.noteLogin(tab, session);
      verdicts.expect(KEEPS_ITS_USER, isSamePerson(session.person, person));
      addLogin(session, person.family);
    });
  }

  /** For when all is calm. */
  checkClosing(tabs: Tab[]): void {
    const { history, verdicts } = this;
    const [first] = tabs as [Tab];
    closing.checkTabsConverge(verdicts, tabs);
    this.checkAllSettled();
    closing.checkCookieAgrees(history, verdicts, first);
    revival.checkLogoutsLast(history, verdicts, first);
    for (const logout of history.logouts) checkServerHeard(history, verdicts, logout);
    closing.checkAdoptedOnce(history, verdicts);
    closing.checkKeptReplies(history, verdicts, first);
  }

  /** The core catches what a listener throws, and the referee is one. */
  checkNoErrors(errors: unknown[]): void {
    this.verdicts.expect(NO_ERROR, !errors.length, errors.join());
  }

  checkAllSettled(): void {
    const open = [...this.unsettled].filter(([, tab]) => tab.isOpen()).map(([name]) => name);
    this.verdicts.expect(ALL_SETTLE, !open.length, open.join());
  }

  private noteStatus(tab: Tab, status: string): void {
    const { startingUntil, now } = this.history;
    const isStarting = status !== 'authenticated';
    startingUntil.set(tab, isStarting ? Infinity : Math.min(startingUntil.get(tab)!, now));
  }

  private sessionFor(id: string, person: Person): Session {
    const { sessions, now } = this.history;
    const { family } = person;
    if (!sessions.has(id))
      sessions.set(id, { person, begunAt: now, families: new Set([family]), latestFamily: family });
    return sessions.get(id)!;
  }

  /** The session behind the status `unavailable`, where it can be no other. */
  private hiddenSession(): Session | undefined {
    const { history } = this;
    const latest = [...history.sessions.values()].at(-1);
    if (!latest) return undefined;
    const { family } = latest.person;
    const isLatestLogin = family === history.world.server.families.length - 1;
    const isStored = !history.during(latest.begunAt).hasStorageFailed;
    const isRefused = standingRefusals(history, family).length > 0;
    return isLatestLogin && isStored && !isRefused ? latest : undefined;
  }

  private noteLogin(tab: Tab, session: Session): void {
    const login = this.history.logins.find((one) => one.tab === tab && one.endedAt === undefined);
    if (!login) return;
    this.activeAt.set(session, login.longestAt);
    // Taking up the app's cookie signs in whoever is in it by then.
    const family = this.history.familyMadeBy(login);
    if (!login.takesUp && family >= 0) addLogin(session, family);
  }

  private isIdle(session: Session): boolean {
    const { longestNow, schedule } = this.history;
    return longestNow - (this.activeAt.get(session) ?? -Infinity) >= schedule.idleTimeout * 1000;
  }

  /** A page that is still starting ends the latest session or login without having shown it. */
  private noteIdleEnd(shown: Session | undefined): void {
    const { history } = this;
    const session = shown ?? [...history.sessions.values()].at(-1);
    const timeout = history.schedule.idleTimeout * 1000;
    const isLoginIdle = history.logins.some(
      (login) => login.endedAt === undefined && history.longestNow - login.longestAt >= timeout,
    );
    if ((session && this.isIdle(session)) || (!shown && isLoginIdle))
      history.idleEnds.push(history.now);
  }

  private onDeparture(tab: Tab, session: Session, event: AuthenticationAction<unknown>): void {
    const { history, verdicts } = this;
    if ('unavailable' in event) return checkHidden(history, verdicts, tab, session);
    const heard = this.endsHeard.get(tab) ?? 0;
    verdicts.judge(HEARD_ONCE, heard === 1, { tab, heard, session }, event.type);
    checkDeparture(history, verdicts, tab, session, event);
  }
}

function addLogin(session: Session, family: number): void {
  if (!session.families.has(family)) session.latestFamily = family;
  session.families.add(family);
}
