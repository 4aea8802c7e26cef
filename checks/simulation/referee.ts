import { isDeepStrictEqual } from 'node:util';
import type { Family } from '../../projects/authogonal/core/src/manager/model-server.fixture';
import type { Call, Tab, World } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import type { LifecycleTokens } from '../../projects/authogonal/core/src/services/tokens';
import type { AuthenticationAction } from '../../projects/authogonal/core/src/state/events';
import { handleAuthAction } from '../../projects/authogonal/core/src/state/reducer';
import { SPREAD, STORAGE_WAIT } from './allowances';
import { awaitsItsUse } from './kept-replies';
import { isOver, mayGoUnheard } from './logout-call';
import type { Network } from './network';
import { hasRefusal } from './refusal';
import type { Schedule } from './schedule';
import type { Person, Site } from './site';
import { maySpend } from './spending';

interface Request {
  readonly sessionId: string | null;
  /** Whether it was made while its session was held without tokens. */
  readonly isHeld: boolean;
  family?: Family;
}

/** Watches a run from outside, and notes each broken invariant under its name. */
export class Referee {
  readonly violations: string[] = [];
  /** When each tab was closed, and last thawed. */
  readonly closedAt = new Map<VirtualTab, number>();
  readonly thawedAt = new Map<VirtualTab, number>();
  readonly unsettled = new Map<string, Tab>();
  /** What the schedule has done that excuses an outcome. */
  readonly happened = new Set<'clock-passed-expiry' | 'storage-failed' | 'revoked' | 'update'>();
  wasClockSetBack = false;

  private readonly sessions = new Map<string, { user: string; begunAt: number }>();
  private readonly loggedOutAt = new Map<string, number>();
  private readonly requests = new Map<string, Request>();
  private readonly endsHeard = new Map<VirtualTab, number>();
  /** Tabs that logged out before they had read anything. Slow storage names that session late. */
  private readonly loggedOutUnread = new Set<Tab>();
  private lastLogout?: { at: number; tab: Tab; family?: Family; mayBeOutranked: boolean };
  private lastLoginAt = -Infinity;
  private promises = 0;

  constructor(
    private readonly schedule: Schedule,
    private readonly world: World,
    private readonly network: Network,
    private readonly site: Site,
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
        const mayReject = what === 'request' || (what === 'update' && error.name === 'AuthError');
        if (!mayReject) this.expect(false, 'only requests and updates reject', `${error?.stack}`);
        const text = JSON.stringify([error, error.message]);
        this.expect(!text.includes('SECRET'), 'no secret in any event');
      })
      .finally(() => this.unsettled.delete(name));
  }

  noteRequest(url: string, tab: Tab, isHeld: boolean): void {
    const { sessionId } = tab.manager.getState();
    this.requests.set(url, { sessionId, isHeld, family: this.familyShownIn(tab) });
  }

  noteLogin(): void {
    this.lastLoginAt = this.now;
  }

  noteSessionEnd(tab: VirtualTab): void {
    this.endsHeard.set(tab, (this.endsHeard.get(tab) ?? 0) + 1);
  }

  noteLogout(tab: Tab): void {
    const { sessionId, status } = tab.manager.getState();
    // A tab that has read nothing yet has only the clock to rank its logout above an earlier one.
    const mayBeOutranked = status === 'unknown' && this.wasClockSetBack;
    if (status === 'unknown' && this.happened.has('storage-failed')) this.loggedOutUnread.add(tab);
    this.lastLogout = { at: this.now, tab, family: this.familyShownIn(tab), mayBeOutranked };
    // It ends what this tab shows, and every session but one begun at the same moment elsewhere.
    for (const [id, { begunAt }] of this.sessions) {
      const ended = id === sessionId || begunAt < this.now - SPREAD;
      if (ended && !this.loggedOutAt.has(id)) this.loggedOutAt.set(id, this.now);
    }
  }

  watch(tab: Tab): void {
    let mirror = tab.manager.getState();
    tab.manager.subscribe((event) => {
      const before = mirror;
      mirror = handleAuthAction(mirror, event);
      const { sessionId, user } = mirror;
      this.expect(!JSON.stringify(event).includes('SECRET'), 'no secret in any event');
      if (sessionId !== before.sessionId) {
        if (before.sessionId) this.onDeparture(tab, event, before.user as Person);
        if (sessionId) this.onArrival(tab, sessionId, user!.name);
        this.endsHeard.delete(tab);
      }
      const known = this.sessions.get(sessionId ?? '');
      this.expect(known?.user === user?.name, 'no token crosses users', 'in the state');
    });
  }

  /** For when all is calm. */
  checkEnding(tabs: Tab[]): void {
    const views = tabs.map(({ manager }) => {
      const { status, user, sessionId, pending } = manager.getState();
      return { status, user, sessionId, pending };
    });
    const [first] = views;
    const settled =
      !first || (['anonymous', 'authenticated'].includes(first.status) && !first.pending);
    const agree = views.every((view) => isDeepStrictEqual(view, first));
    this.expect(settled && agree, 'tabs converge', JSON.stringify(views));

    const isRevived =
      this.loggedOutAt.has(first?.sessionId ?? '') || (first?.user && this.isLoggedOut());
    this.expect(!isRevived, 'nothing revives after logout', 'at the end');
    for (const [name, tab] of this.unsettled)
      this.expect(!tab.isOpen(), 'every promise settles', name);

    if (this.happened.has('storage-failed')) return;
    this.expect(this.site.adoptions <= 1 || this.closedAt.size, 'tokens are adopted once');
    if (tabs[0]) this.checkKeptReplies(tabs[0]);
    this.checkServerWasTold();
  }

  /** An open tab whose access token still works needs a closed tab's reply only at its next renewal. */
  private checkKeptReplies(tab: Tab): void {
    for (const body of this.site.relay?.keptReplies ?? []) {
      const tokens = JSON.parse(body) as LifecycleTokens;
      const family = this.familyOf(tokens.accessToken);
      const isForLiveSession = !!family && family === this.familyShownIn(tab);
      const isNeeded = isForLiveSession && awaitsItsUse(tokens, this.network.exchanges);
      this.expect(isNeeded, 'no kept reply outlives its use');
    }
  }

  /** Whether a logout is the last word: every login was begun well before it. */
  private isLoggedOut(): boolean {
    const { lastLogout } = this;
    return (
      !!lastLogout && !lastLogout.mayBeOutranked && lastLogout.at > this.lastLoginAt + STORAGE_WAIT
    );
  }

  private checkServerWasTold(): void {
    const { at, tab, family } = this.lastLogout ?? {};
    if (!family || !this.isLoggedOut() || this.happened.size) return;
    const { schedule, world, network, site } = this;
    const lostTab = !tab!.isOpen() || this.closedAt.size > 0;
    const isSettled =
      isOver(family, world.server, schedule) ||
      lostTab || // The call lives in memory.
      mayGoUnheard({ at: at!, family }, world.server, network, !!site.cookie);
    this.expect(isSettled, 'the server hears of a logout');
  }

  private onArrival(tab: Tab, sessionId: string, user: string): void {
    if (!this.sessions.has(sessionId)) this.sessions.set(sessionId, { user, begunAt: this.now });
    // A tab that was frozen works through old news first.
    const since = Math.max(
      this.loggedOutAt.get(sessionId) ?? Infinity,
      this.thawedAt.get(tab) ?? 0,
    );
    this.expect(this.now <= since + SPREAD, 'nothing revives after logout');
  }

  private onDeparture(tab: Tab, event: AuthenticationAction<unknown>, user: Person): void {
    const { exchanges, doubts } = this.network;
    if ('unavailable' in event) return this.expect(doubts > 1, 'only long doubt hides a session');
    const heard = this.endsHeard.get(tab);
    const hasHeardOfUnread = this.loggedOutUnread.delete(tab) && heard === 2;
    this.expect(heard === 1 || hasHeardOfUnread, 'onSessionEnd is called once', event.type);

    const { families } = this.world.server;
    const anyTokenCounts = !!this.site.cookie || this.happened.has('update');
    const wasRefused = hasRefusal(
      exchanges,
      this.world.server,
      anyTokenCounts ? 'any' : user.login,
    );
    const reason = 'reason' in event ? event.reason : 'error' in event ? 'expired' : 'replaced';
    const justified = {
      user: !!this.lastLogout,
      idle: false,
      replaced: families.length > 1 || this.mayBeFoundAnew(wasRefused),
      // The server refused it, or a starting tab found every token past its date.
      expired: wasRefused || this.happened.has('clock-passed-expiry'),
    }[reason];
    this.expect(justified, 'only a rejection, expiry or logout ends a session', event.type);
  }

  /** Whether a new tab may take the one login that there is for a new session. */
  private mayBeFoundAnew(wasRefused: boolean): boolean {
    const { cookie } = this.site;
    // With no storage, it may hear from no other tab.
    if (this.happened.has('storage-failed') && (cookie || this.schedule.adopts)) return true;
    // A session that was refused, and is only held on screen, may have left a cookie that works.
    return !!cookie && this.schedule.reauthenticates && wasRefused;
  }

  private onSend({ endpoint, token, request, tab }: Call): void {
    // A login begins once it has read the storage, which a freeze puts off.
    const hasJustThawed = this.now < (this.thawedAt.get(tab) ?? -Infinity) + SPREAD;
    if (endpoint === 'login' && hasJustThawed) this.noteLogin();

    const made = request && this.requests.get(request.url);
    if (!made) return;
    const { sessionId } = (tab as Tab).manager.getState();
    this.expect(
      !made.isHeld || sessionId === made.sessionId,
      'held work is sent only by its own user',
    );

    // A cookie is the browser's to send, and changes hands before any tab can know.
    const family = this.familyOf(token);
    if (!family || this.site.cookie) return;
    made.family ??= family;
    const loginMayChange = this.schedule.reauthenticates || this.happened.has('update');
    const isOwn = loginMayChange ? family.user === made.family.user : family === made.family;
    this.expect(isOwn, 'no token crosses users', request.url);
  }

  private checkSpending(call: Call): void {
    const isExcused = maySpend(call, this.network.exchanges, {
      closedAt: this.closedAt,
      hasRelay: !!this.site.relay,
      hasStorageFailed: this.happened.has('storage-failed'),
      loggedOutAt: this.lastLogout?.at,
      adopts: this.schedule.adopts,
    });
    this.expect(
      isExcused,
      'a refresh token is spent twice only when its reply was lost',
      call.token,
    );
  }

  private familyShownIn({ manager }: Tab): Family | undefined {
    return this.world.server.families[(manager.getState().user as Person | null)?.login ?? -1];
  }

  private familyOf(token: string | undefined): Family | undefined {
    return this.world.server.issued.get(token ?? '')?.family;
  }
}
