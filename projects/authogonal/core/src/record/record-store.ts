import { delay } from '../platform/clock';
import { HANDOVER } from '../platform/limits';
import type { PendingWork } from '../platform/pending-work';
import type { Platform } from '../platform/platform';
import type { AccessPart } from './access-part';
import { boundedStore, type BoundedUpdate } from './bounded-store';
import { decideMerge } from './decide-merge';
import type { EndCause } from './end-causes';
import { createMarkers, markBrowserOpen, type Markers } from './markers';
import { isLogout, isNewer, NO_RECORD, readStored, type SessionRecord } from './record';
import { RecordCopy, type Replacement } from './record-copy';
import type { Session } from './session';
import type { UserPart } from './user-part';

export interface RecordStoreOptions<U> {
  readonly platform: Platform;
  /** Counts each task for the lock. */
  readonly work: PendingWork;
  /** Leaves out what must stay in memory. */
  readonly toStored: (session: Session<U>) => Session<U>;
  /** Whether a logout stays marked until the next login, since empty storage would not prove it. */
  readonly marksLogout: boolean;
  /** The record may have changed. */
  readonly onChange: () => void;
  /** The first read found a record that no longer counts. */
  readonly onErased: (session: Session<U> | undefined) => void;
  /** The unfinished logouts to store with the record, if any. */
  readonly logouts: () => unknown;
  /** The first read found a record, with what it has of those. */
  readonly onLogouts: (logouts: unknown) => void;
}

/**
 * The right to change the current session. Only `exclusive` hands one out, since two tabs without
 * the lock could each write the next `rev`.
 */
export interface Transaction<U> {
  update(session: Session<U>): Promise<void>;
}

/** When a sync writes. `if-kept`: unless someone has cleared the storage. */
type Write = 'if-newer' | 'if-kept' | 'always';

/**
 * Keeps this tab's copy of the record in step with the storage. Each write holds in memory at once.
 * No method rejects: where storage fails, memory and the channel go on alone.
 */
export class RecordStore<U> {
  readonly #options: RecordStoreOptions<U>;
  readonly #platform: Platform;
  readonly #markers: Markers;
  readonly #updateStorage: BoundedUpdate;
  readonly #copy: RecordCopy<U>;

  #durable = true;
  #hasRead = false;
  #hasAnswered = false;
  /** The epoch of the record that the storage's first answer brought, if that was new to this tab. */
  #firstReadEpoch = 0;
  /** The latest update of the storage, with no time limit. */
  #update: Promise<void> | undefined;
  /** The epoch of a stored session that no longer counts, until the storage has erased it. */
  #erasedEpoch = 0;
  #hasLock = false;

  constructor(options: RecordStoreOptions<U>) {
    this.#options = options;
    this.#platform = options.platform;
    this.#markers = createMarkers(options.platform.flags);
    this.#updateStorage = boundedStore(options.platform);
    this.#copy = new RecordCopy(options.platform, this.#markers, (isNewer) => {
      if (isNewer) void this.sync(); // The sender may be gone before its own write lands.
      options.onChange();
    });
  }

  get record(): SessionRecord<U> {
    return this.#copy.record;
  }

  /** Whether the storage holds all that memory does. */
  get isDurable(): boolean {
    return this.#durable;
  }

  /** Whether a read of the storage has ended, in time or not. */
  get hasRead(): boolean {
    return this.#hasRead;
  }

  /** Whether this tab made the latest login or end. */
  get isOwnEpoch(): boolean {
    return this.record.epoch === this.#copy.ownEpoch;
  }

  /** Whether a mark shows an end of the session that has yet to reach this tab. */
  get isBehind(): boolean {
    const marked = this.#markers.validFrom();
    return !!marked.ended && isNewer(marked, this.record);
  }

  /** Brings memory and the storage up to whichever is newer. */
  sync(): Promise<void> {
    return this.#sync('if-newer');
  }

  /**
   * After a sync: resolves once it is known whether there is a session, and rejects if the app's own
   * store fails before that. That store may wait for a fingerprint, so its silence is not a no.
   */
  whenKnown(): Promise<void> | undefined {
    const isKnown = this.#hasAnswered || this.record.epoch || !this.#platform.hasOwnStore;
    return isKnown ? undefined : this.#update;
  }

  /** Syncs, and resolves with a test of whether a login or an end has been made since this call. */
  async watchEpoch(): Promise<() => boolean> {
    await this.sync();
    const { epoch } = this.record;
    // What failing storage has hidden so far is old. Other tabs' news comes by the channel.
    return () => this.record.epoch > Math.max(epoch, this.#firstReadEpoch);
  }

  /** Notes an expired session that a page still shows. There are no tokens to lose, so it needs no lock. */
  setHeld(held: SessionRecord['held']): Promise<void> {
    return this.#revise({ held });
  }

  /** Puts back what a server's `Clear-Site-Data` may have erased. */
  async writeAgain(): Promise<void> {
    await this.sync();
    const { session } = this.record;
    if (session && !session.remember) markBrowserOpen(this.#platform.flags);
    if (session || isLogout(this.record)) await this.#sync('always');
  }

  /** Tells every tab the latest user or sliding token. That does not move the record on, so it needs no lock. */
  setPart(part: UserPart<U> | AccessPart): void {
    this.#copy.setPart(part);
  }

  /** Writes the parts that do not move the record on. */
  save(): Promise<void> {
    return this.#sync('if-kept');
  }

  /**
   * Starts a session or ends one. It needs no lock: its new epoch outranks whatever a transaction
   * writes for the session before.
   */
  replace(next: Session<U> | EndCause, how: Replacement<U> = {}): Promise<void> {
    if (typeof next !== 'string' && !next.remember) markBrowserOpen(this.#platform.flags);
    return this.#copy.replace(next, how, () => this.#sync('always'));
  }

  /**
   * Re-reads the record and runs a task, while no other tab does. The task's own changes are
   * reported afterwards, and other tabs' at once.
   */
  async exclusive<T>(task: (tx: Transaction<U>) => Promise<T>): Promise<T> {
    const { work, onChange } = this.#options;
    work.begin();
    const release = await this.#platform.lock();
    const { changes } = this.#copy;
    this.#hasLock = true;
    try {
      await this.sync();
      return await task({ update: (session) => this.#revise({ session }) });
    } finally {
      this.#hasLock = false;
      const hasWritten = this.#copy.changes !== changes;
      // What only the channel carries must reach the next holder before the lock does.
      if (hasWritten && !this.#canBeRead()) this.#platform.setTimer(release, HANDOVER, true);
      else release();
      onChange();
      work.end();
    }
  }

  close(): void {
    this.#copy.tabs.close();
  }

  /** Whether another tab would find all that it needs in the storage. */
  #canBeRead(): boolean {
    const { session } = this.record;
    const tokenIsStored = !session || !!this.#options.toStored(session).access;
    return this.#durable && this.#platform.coherent && tokenIsStored;
  }

  #revise(change: Pick<SessionRecord<U>, 'session' | 'held'>): Promise<void> {
    this.#copy.revise(change);
    return this.sync();
  }

  async #sync(write: Write): Promise<void> {
    const { marksLogout, onChange } = this.#options;
    const isFirstRead = this.#copy.tabs.open();
    const marked = this.#markers.validFrom();
    if (marked.ended && isNewer(marked, this.record)) this.#copy.take(marked);

    let merged = this.record;
    this.#update = this.#platform.updateRecord((text) => {
      const next = this.#merge(text, write);
      merged = this.record;
      this.#durable = !!(next ?? text);
      this.#hasAnswered = true;
      return next;
    });
    const inTime = await this.#updateStorage(this.#update, (late) => {
      this.#erasedEpoch = 0;
      // An app that chose its own store may have done so to leave no trace.
      if (this.#platform.coherent) this.#markers.noteEpoch(merged);
      if (!marksLogout || !isLogout(merged)) this.#markers.noteStored(merged);
      if (late) onChange();
    });
    this.#hasRead = true;
    if (!inTime) {
      this.#durable = false;
      this.#markers.invalidateBefore(this.#copy.oldestGood);
      // A record that could not be erased must not count again once the browser is marked as open.
      if (this.#erasedEpoch)
        this.#markers.invalidateBefore({ ...NO_RECORD, epoch: this.#erasedEpoch + 1 });
    }

    // Where the storage cannot be trusted, a newer record may still be on its way by the channel.
    const mayLag = marked.epoch > 0 || !this.#platform.coherent;
    const foundNothing = isFirstRead && !this.record.epoch;
    if (!inTime || (foundNothing && mayLag)) await delay(this.#platform, HANDOVER);
    if (!this.#hasLock) onChange();
  }

  /** Takes in what the storage holds, and returns what it should hold, if that differs. */
  #merge(text: unknown, write: Write): string | undefined {
    const stored = readStored<U>(text);
    let invalid: EndCause | undefined;
    if (typeof stored === 'object') {
      invalid = this.#markers.whyInvalid(stored, this.record);
      if (!this.#hasAnswered) this.#options.onLogouts(stored.logouts);
      this.#copy.noteSeen(stored);
    }
    const writeMissed = this.#markers.validFrom().epoch > 0;
    const merge = decideMerge({
      memory: this.record,
      stored,
      invalid,
      mustWrite: write === 'always',
      hasNewParts: write === 'if-kept' || !this.#durable,
      writeMissed,
    });

    switch (merge.kind) {
      case 'leave':
        return undefined;
      case 'take':
        if (!this.#hasAnswered) this.#firstReadEpoch = merge.record.epoch;
        this.#copy.take(merge.record);
        return undefined;
      case 'erase':
        this.#copy.take(merge.record);
        if (typeof stored === 'object') this.#erasedEpoch = stored.epoch;
        this.#options.onErased(typeof stored === 'object' ? stored.session : undefined);
        return this.#serialize();
      case 'write':
        return this.#serialize();
    }
  }

  #serialize(): string {
    const { session } = this.record;
    const { toStored, logouts } = this.#options;
    return JSON.stringify({
      ...this.record,
      session: session && toStored(session),
      logouts: logouts(),
    });
  }
}
