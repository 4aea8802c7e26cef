import type { Platform } from '../platform/platform';
import { type AccessPart, withLaterAccess } from './access-part';
import { DisplacedLogins, type OnDisplaced } from './displaced';
import type { EndCause } from './end-causes';
import type { Markers } from './markers';
import {
  canStandIn,
  firstOfEpoch,
  isBefore,
  isLogout,
  isNewer,
  isSameLogin,
  NO_RECORD,
  type SessionRecord,
} from './record';
import type { Session } from './session';
import { createTabLink, type TabLink } from './tab-link';
import { type UserPart, withLaterUser } from './user-part';

/** How a session, or an end, takes the place of what was there. */
export interface Replacement<U> {
  readonly serverCode?: string;
  /** The session goes on with the same tokens, so it must not outrank a login in another tab. */
  readonly isSwitch?: boolean;
  /** Absent where the server is not to be told. */
  readonly onDisplaced?: OnDisplaced<U>;
}

/** The record in this tab's memory. It tells the other tabs of its own changes, and takes their newer ones. */
export class RecordCopy<U> {
  record: SessionRecord<U> = NO_RECORD;
  /** The oldest record that would still work in its place, should the storage have kept that one. */
  oldestGood: SessionRecord<U> = NO_RECORD;
  /** The epoch of this tab's latest login or end. */
  ownEpoch = 0;
  /** How often this tab has moved the record on. */
  changes = 0;
  readonly tabs: TabLink;

  readonly #platform: Platform;
  readonly #markers: Markers;
  readonly #displaced: DisplacedLogins<U>;
  /** Present while a login or an end is being stored. Anything before the `known` records is dealt with. */
  #replacing: (Replacement<U> & { readonly known: SessionRecord[] }) | undefined;

  /** `onNews` is called after each message from another tab. */
  constructor(platform: Platform, markers: Markers, onNews: (isNewer: boolean) => void) {
    this.#platform = platform;
    this.#markers = markers;
    this.#displaced = new DisplacedLogins(platform.flags);
    this.tabs = createTabLink<U>(
      platform,
      () => this.record,
      (incoming) => onNews(this.#receive(incoming)),
    );
  }

  take(record: SessionRecord<U>): void {
    if (!canStandIn(this.oldestGood, record)) this.oldestGood = record;
    this.record = withLaterAccess(withLaterUser(record, this.record), this.record);
  }

  revise(change: Pick<SessionRecord<U>, 'session' | 'held'>): void {
    this.#publish({ ...this.record, ...change, rev: this.record.rev + 1 });
  }

  setPart(part: UserPart<U> | AccessPart): void {
    const { session } = this.record;
    if (!session) return;
    this.record = { ...this.record, session: { ...session, ...part } };
    // A sliding token comes with each reply, and the user may be large.
    this.tabs.announce({ ...this.record, session: { ...session, user: undefined, ...part } });
  }

  /** Until `store` has resolved, this also displaces any login that turns up in the storage or another tab. */
  async replace(
    next: Session<U> | EndCause,
    how: Replacement<U>,
    store: () => Promise<void>,
  ): Promise<void> {
    const before = this.record;
    const replacing = { ...how, known: [before, this.#markers.validFrom()] };
    this.#beginEpoch(next, before.epoch, how);
    this.#replacing = replacing;
    this.#displaced.note(before, how.onDisplaced);
    await store();
    if (this.#replacing === replacing) this.#replacing = undefined;
  }

  /** For each record that comes from the storage or another tab, newer or not. */
  noteSeen(seen: SessionRecord<U>): void {
    const replacing = this.#replacing;
    // A logout also ends a session that this tab had not heard of, whatever the clocks said.
    const hasSession = !!(seen.session ?? seen.held);
    const isLoggingOut =
      !!replacing && isLogout(this.record) && this.record.epoch === this.ownEpoch;
    if (isLoggingOut && hasSession && isNewer(seen, this.record)) {
      this.#beginEpoch(this.record.ended!, seen.epoch, {});
    }
    const isDisplaced =
      isNewer(this.record, seen) &&
      !isSameLogin(seen, this.record) &&
      replacing?.known.every((known) => !isBefore(seen, known));
    this.#displaced.note(seen, isDisplaced ? replacing!.onDisplaced : undefined);
    this.record = withLaterAccess(this.record, seen);
  }

  #publish(record: SessionRecord<U>): void {
    this.take(record);
    this.changes++;
    this.tabs.open();
    this.tabs.announce();
  }

  #beginEpoch(next: Session<U> | EndCause, after: number, how: Replacement<U>): void {
    const { serverCode, isSwitch } = how;
    const marked = this.#markers.highestEpoch();
    const record = firstOfEpoch(next, { after, marked, now: this.#platform.now(), isSwitch });
    this.ownEpoch = record.epoch;
    this.#publish({ ...record, serverCode });
    // Marked at once, since the page may close before the storage is written.
    this.#markers.invalidateBefore(this.record);
  }

  /** Gives whether the record was newer than this tab's. */
  #receive(incoming: SessionRecord<U>): boolean {
    this.noteSeen(incoming);
    const held = this.record;
    const isNews = isNewer(incoming, held);
    if (isNews) {
      this.take(incoming);
    } else if (incoming.session && !isNewer(held, incoming)) {
      // The same record again may bring the parts that are never stored.
      this.record = { ...held, session: { ...incoming.session, ...held.session } };
    }
    this.record = withLaterUser(this.record, incoming);
    return isNews;
  }
}
