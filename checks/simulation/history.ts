import type { Tab, World } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import type { LifecycleTokens } from '../../projects/authogonal/core/src/services/tokens';
import type { Person } from './accounts';
import { SPREAD, STORAGE_WAIT } from './allowances';
import type { Api } from './api';
import type { CookieChange } from './jar';
import type { Exchange, Network } from './network';
import type { Schedule } from './schedule';
import type { Site } from './site';
import { Span } from './span';

/** A call of `login()`. */
export interface Login {
  readonly tab: Tab;
  readonly user: string;
  readonly remember: boolean;
  /** The server's login, where the app's own call has made it. */
  readonly family?: number;
  /** Also for tokens of the app's own call that still work. */
  readonly hasRightPassword?: boolean;
  /** Whether the tab was asking the person to sign in again. */
  readonly isInDialog?: boolean;
  /** The change that the app's own call made to the cookie, where `login()` only takes that up. */
  readonly takesUp?: CookieChange;
  readonly at: number;
  /** The same by `History.longestNow`. */
  readonly longestAt: number;
  /** When its promise settled. */
  endedAt?: number;
}

/** A call of `logout()`, with what its tab showed. */
export interface Logout {
  readonly tab: Tab;
  readonly at: number;
  readonly status: string;
  readonly session: Session | undefined;
  readonly person: Person | undefined;
  /** The latest login of that session. */
  readonly family: number;
}

/** The app has passed tokens to `updateSession()`. */
export interface Update {
  readonly at: number;
  readonly family: number;
  readonly tokens: LifecycleTokens;
  /** Whether the app was told that its session had ended meanwhile. */
  isDeclined?: boolean;
}

/** A session that some tab has shown. */
export interface Session {
  readonly person: Person;
  readonly begunAt: number;
  /** The server's logins that it has run on. Re-authentication and `updateSession()` can add one. */
  readonly families: Set<number>;
  /** The last of them that a login has brought. After re-authentication, the user may carry the label of an earlier one. */
  latestFamily: number;
  /** Whether some tab has seen it expire, for a cause. */
  hasExpired?: boolean;
}

/** What happened in a run, as someone outside Authogonal saw it. The rules judge by this alone. */
export class History {
  /** Pages only. The relay's workers are tabs too, but nobody opens them. */
  readonly openedAt = new Map<VirtualTab, number>();
  readonly closedAt = new Map<VirtualTab, number>();
  /** The page that a reload put in a page's place. */
  readonly nextPage = new Map<VirtualTab, VirtualTab>();
  /** Each page's latest freeze. It lasts to `Infinity` until the page thaws or closes. */
  readonly freezes = new Map<VirtualTab, { from: number; to: number }>();
  /** When a page last showed no user, and so could be starting a session: `Infinity` while it shows none. */
  readonly startingUntil = new Map<VirtualTab, number>();
  readonly logins: Login[] = [];
  readonly logouts: Logout[] = [];
  /** When the person gave up signing in again. */
  readonly cancels: { at: number; tab: Tab }[] = [];
  readonly restarts: number[] = [];
  readonly storageFaults: { is: Schedule['storage']; from: number; to: number }[] = [];
  /** Sleep, and corrections of the device's clock. */
  readonly leaps: { at: number; ms: number }[] = [];
  /** When the server withdrew some of a login's tokens. */
  readonly withdrawals: { at: number; family: number }[] = [];
  readonly updates: Update[] = [];
  /** When the app passed a user to `updateSession()`. */
  readonly usersPassedAt: number[] = [];
  /** The requests that left a tab with nobody on its screen. */
  readonly guestsRequests = new Set<Exchange>();
  readonly sessions = new Map<string, Session>();
  /** When a session ended for having been idle. */
  readonly idleEnds: number[] = [];

  constructor(
    readonly schedule: Schedule,
    readonly world: World,
    readonly network: Network,
    readonly site: Site,
    readonly api: Api,
  ) {}

  get now(): number {
    return this.world.clock.elapsed;
  }

  /** The time by a clock that counts every sleep and jump. No device's clock can run faster. */
  get longestNow(): number {
    return this.leaps.reduce((time, { ms }) => time + Math.abs(ms), this.now);
  }

  during(from: number, to = this.now): Span {
    return new Span(this, from, Math.min(to, this.now));
  }

  /** How long news of that moment may take to reach the store and the other tabs. */
  spreadAt(at: number): number {
    return this.during(at, at + SPREAD).hasStorageHung ? STORAGE_WAIT : SPREAD;
  }

  isFrozen(tab: VirtualTab): boolean {
    return this.freezes.get(tab)?.to === Infinity;
  }

  /** The time of the oldest news that a tab may be reading. After a freeze, it works through what it missed. */
  oldestNewsIn(tab: VirtualTab): number {
    const freeze = this.freezes.get(tab);
    return freeze && this.now < freeze.to + this.spreadAt(freeze.to) ? freeze.from : this.now;
  }

  personIn(tab: VirtualTab): Person | undefined {
    return ((tab as Tab).manager.getState().user as Person | null) ?? undefined;
  }

  sessionIn(tab: Tab): Session | undefined {
    return this.sessions.get(tab.manager.getState().sessionId ?? '');
  }

  callsTo(...endpoints: Exchange['call']['endpoint'][]): Exchange[] {
    return this.network.sent.filter(({ call }) => endpoints.includes(call.endpoint));
  }

  /** The calls that carried a token or the cookie of this login. */
  callsOf(family: number, ...endpoints: Exchange['call']['endpoint'][]): Exchange[] {
    return this.callsTo(...endpoints).filter(({ call }) => this.familyOf(call.token) === family);
  }

  /** The number of the login that a token belongs to, or -1. */
  familyOf(token: string | undefined): number {
    return this.world.server.families.indexOf(this.site.accounts.familyOf(token)!);
  }

  /** The tokens that a reply brings, in its body or in the cookie. */
  tokensIn({ reply }: Exchange): Partial<LifecycleTokens> | undefined {
    return (
      this.site.setCookie.get(reply as object)?.value ??
      this.api.results.get(reply as Response)?.tokens ??
      (reply as Partial<LifecycleTokens> | undefined)
    );
  }

  /** The call of `login()` that sent this call. */
  loginOf({ call, sentAt }: Exchange): Login | undefined {
    return this.logins.findLast(({ tab, at }) => tab === call.tab && at <= sentAt);
  }

  /** The server's login that a call of `login()` has made or passed on, or -1. */
  familyMadeBy(login: Login): number {
    const call = this.callsTo('login').findLast((one) => this.loginOf(one) === login);
    return login.family ?? this.familyOf(call && this.tokensIn(call)?.accessToken);
  }

  /** When a login was last under way: now, if it still is. */
  endOf({ tab, endedAt }: Login): number {
    return endedAt ?? this.closedAt.get(tab) ?? this.now;
  }
}
