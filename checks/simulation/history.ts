import type { Tab, World } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import type { Person } from './accounts';
import type { Api } from './api';
import type { CookieChange } from './jar';
import type { Exchange, Network } from './network';
import type { Schedule } from './schedule';
import type { Site } from './site';

/** A call of `login()`. */
export interface Login {
  readonly tab: Tab;
  readonly user: string;
  readonly remember: boolean;
  /** The change that the app's own call made to the cookie, where `login()` only takes that up. */
  readonly takesUp?: CookieChange;
  /** When it was called, or began after a freeze. */
  at: number;
  /** The same by `History.longestNow`. */
  readonly longestAt: number;
  /** When its promise settled. */
  endedAt?: number;
}

export interface Logout {
  readonly tab: Tab;
  readonly at: number;
  readonly person: Person | undefined;
}

/** What happened in a run, as someone outside Authogonal saw it. The rules judge by this alone. */
export class History {
  readonly violations: string[] = [];
  readonly openedAt = new Map<VirtualTab, number>();
  readonly closedAt = new Map<VirtualTab, number>();
  /** The page that a reload put in a page's place. */
  readonly nextPage = new Map<VirtualTab, VirtualTab>();
  readonly frozen = new Set<VirtualTab>();
  readonly thawedAt = new Map<VirtualTab, number>();
  readonly logins: Login[] = [];
  readonly logouts: Logout[] = [];
  readonly restarts: number[] = [];
  /** When the app passed tokens to `updateSession()`, and of which login. */
  readonly updates: { at: number; family: number }[] = [];
  /** Each session that a tab has shown. */
  readonly sessions = new Map<string, { person: Person; begunAt: number }>();
  /** When a session last ended for having been idle. */
  idleEndAt = -Infinity;
  hasStorageFailed = false;
  wasClockSetBack = false;
  /** How far sleep and corrections have moved the clock, in either direction. */
  leapt = 0;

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
    return this.now + this.leapt;
  }

  expect(holds: unknown, invariant: string, detail = ''): void {
    if (!holds) this.violations.push(`${invariant} (at ${Math.round(this.now)} ms) ${detail}`);
  }

  personIn(tab: VirtualTab): Person | undefined {
    return ((tab as Tab).manager.getState().user as Person | null) ?? undefined;
  }

  callsTo(...endpoints: Exchange['call']['endpoint'][]): Exchange[] {
    return this.network.sent.filter(({ call }) => endpoints.includes(call.endpoint));
  }

  /** The number of the login that a token belongs to, or -1. */
  familyOf(token: string | undefined): number {
    return this.site.accounts.ownerOf(token)?.family ?? -1;
  }

  /** When a login was last under way: now, if it still is. */
  endOf({ tab, endedAt }: Login): number {
    return endedAt ?? this.closedAt.get(tab) ?? this.now;
  }
}
