import { isDeepStrictEqual } from 'node:util';
import type { Family } from '../../projects/authogonal/core/src/manager/model-server.fixture';
import type {
  Call,
  Tab,
  User,
  World,
} from '../../projects/authogonal/core/src/manager/world.fixture';
import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import type { AuthenticationAction } from '../../projects/authogonal/core/src/state/events';
import { handleAuthAction } from '../../projects/authogonal/core/src/state/reducer';
import type { Network } from './network';

/** How long news may take to cross the tabs or reach the store. */
const SPREAD = 1_000;

/** Watches a run from outside, and notes each broken invariant under its name. */
export class Referee {
  readonly violations: string[] = [];
  /** When each tab was closed, and last thawed. */
  readonly closedAt = new Map<VirtualTab, number>();
  readonly thawedAt = new Map<VirtualTab, number>();
  readonly unsettled = new Map<string, Tab>();
  /** Set once a tab starts after the wall clock has leapt a refresh token's lifetime. */
  clockPassedExpiry = false;

  private readonly families = new Map<string, Family>();
  private readonly begunAt = new Map<string, number>();
  private readonly loggedOutAt = new Map<string, number>();
  private readonly requests = new Map<string, { sessionId: string | null; family?: Family }>();
  private lastLogout = -Infinity;
  private promises = 0;

  constructor(
    private readonly world: World,
    private readonly network: Network,
  ) {
    network.onSend = (call) => this.onSend(call);
    network.onArrive = (call) => this.checkSpending(call);
  }

  private get now(): number {
    return this.world.clock.elapsed;
  }

  expect(holds: unknown, invariant: string, detail = ''): void {
    if (!holds) this.violations.push(`${invariant} (at ${Math.round(this.now)} ms) ${detail}`);
  }

  track(tab: Tab, what: string, promise: Promise<unknown>): void {
    const name = `${what} ${this.promises++}`;
    this.unsettled.set(name, tab);
    promise
      .catch((error: Error) => {
        this.expect(what === 'request', 'only requests reject', `${name}: ${error?.stack}`);
        this.expect(
          !JSON.stringify([error, error.message]).includes('SECRET'),
          'no secret in any event',
        );
      })
      .finally(() => this.unsettled.delete(name));
  }

  noteRequest(url: string, tab: Tab): void {
    this.requests.set(url, { sessionId: tab.manager.getState().sessionId });
  }

  noteLogout(tab: Tab): void {
    const { sessionId } = tab.manager.getState();
    this.lastLogout = this.now;
    // It ends what this tab shows, and every session but one begun at the same moment elsewhere.
    for (const [id, since] of this.begunAt) {
      const ended = id === sessionId || since < this.now - SPREAD;
      if (ended && !this.loggedOutAt.has(id)) this.loggedOutAt.set(id, this.now);
    }
  }

  watch(tab: Tab): void {
    let mirror = tab.manager.getState();
    tab.manager.subscribe((event) => {
      const before = mirror;
      mirror = handleAuthAction(mirror, event);
      this.expect(!JSON.stringify(event).includes('SECRET'), 'no secret in any event');
      if (mirror.sessionId && mirror.sessionId !== before.sessionId)
        this.onArrival(tab, event, mirror.sessionId);
      if (before.sessionId && mirror.sessionId !== before.sessionId)
        this.onDeparture(event, before.sessionId);
      const family = this.families.get(mirror.sessionId ?? '');
      this.expect(
        !family || family.user === mirror.user?.name,
        'no token crosses users',
        'in the state',
      );
    });
  }

  /** For when all is calm. */
  checkConvergence(tabs: Tab[]): void {
    const views = tabs.map(({ manager }) => {
      const { status, user, sessionId, pending } = manager.getState();
      return { status, user, sessionId, pending };
    });
    const [first] = views;
    const settled =
      !first || (['anonymous', 'authenticated'].includes(first.status) && !first.pending);
    const agree = views.every((view) => isDeepStrictEqual(view, first));
    this.expect(settled && agree, 'tabs converge', JSON.stringify(views));
    this.expect(
      !this.loggedOutAt.has(first?.sessionId ?? ''),
      'nothing revives after logout',
      'at the end',
    );
  }

  private onArrival(tab: Tab, event: AuthenticationAction<User>, sessionId: string): void {
    if (!this.begunAt.has(sessionId)) this.begunAt.set(sessionId, this.now);
    if (event.type === '[Auth API] Login Succeeded') {
      // A login's last call is the one for its user.
      const loaded = this.network.exchanges.filter(
        ({ call, deliveredAt }) =>
          call.tab === tab && call.endpoint === 'user' && deliveredAt !== undefined,
      );
      const candidates = new Set(loaded.map(({ call }) => this.familyOf(call.token)));
      for (const known of this.families.values()) candidates.delete(known);
      if (candidates.size === 1) this.families.set(sessionId, [...candidates][0]!);
    }
    // A tab that was frozen works through old news first.
    const since = Math.max(
      this.loggedOutAt.get(sessionId) ?? Infinity,
      this.thawedAt.get(tab) ?? 0,
    );
    this.expect(this.now <= since + SPREAD, 'nothing revives after logout');
  }

  private onDeparture(event: AuthenticationAction<User>, sessionId: string): void {
    const { exchanges } = this.network;
    const family = this.families.get(sessionId);
    // A frozen tab may hear of a later session's end before it hears of that session.
    const families = [...this.world.server.issued.values()].map((issued) => issued.family);
    const rank = (other?: Family) => families.indexOf(other!);
    const own = exchanges.filter(({ call }) => rank(this.familyOf(call.token)) >= rank(family));
    const reason = 'reason' in event ? event.reason : 'error' in event ? 'expired' : 'replaced';
    const justified = {
      user: this.lastLogout > -Infinity,
      idle: false,
      replaced:
        exchanges.filter(({ call, refused }) => call.endpoint === 'login' && !refused).length > 1,
      // The server refused its renewal, or a starting tab found every token past its date.
      expired:
        own.some(({ call, refused }) => refused && call.endpoint !== 'api') ||
        this.clockPassedExpiry,
    }[reason];
    this.expect(justified, 'only a rejection, expiry or logout ends a session', event.type);
  }

  private onSend({ token, request }: Call): void {
    const made = request && this.requests.get(request.url);
    const family = this.familyOf(token);
    if (!made || !family) return;
    const expected = (made.family ??= this.families.get(made.sessionId ?? '') ?? family);
    this.expect(family === expected, 'no token crosses users', request.url);
  }

  private checkSpending({ endpoint, token, tab }: Call): void {
    if (endpoint !== 'refresh' && endpoint !== 'rememberMe') return;
    for (const { call, refused, lost, deliveredAt } of this.network.exchanges) {
      if (call.endpoint !== endpoint || call.token !== token || refused) continue;
      // A reply is lost too where its tab closes before storing it, and either call may be the first.
      const closedAt = this.closedAt.get(call.tab) ?? Infinity;
      const diedWithTab =
        deliveredAt === undefined ? closedAt < Infinity : closedAt < deliveredAt + SPREAD;
      const excused = lost || diedWithTab || !tab.isOpen();
      this.expect(excused, 'a refresh token is spent twice only when its reply was lost', token);
    }
  }

  private familyOf(token: string | undefined): Family | undefined {
    return this.world.server.issued.get(token ?? '')?.family;
  }
}
