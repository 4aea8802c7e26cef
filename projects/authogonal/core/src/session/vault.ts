import { delay } from '../platform/clock';
import { HANDOVER } from '../platform/limits';
import type { Platform } from '../platform/platform';
import { boundedStore } from './bounded-store';
import { createMarkers } from './markers';
import {
  type EndReason,
  isLogout,
  isNewer,
  NO_RECORD,
  parseRecord,
  type SessionRecord,
} from './record';
import type { Session } from './session';
import { createTabLink } from './tab-link';

/** This tab's copy of the record, kept in step with the store and the other tabs. Never rejects. */
export interface Vault<U> {
  record(): SessionRecord<U>;
  /** Brings memory and the store up to whichever is newer. */
  sync(): Promise<void>;
  /** Changes the current session. Like all writes, it holds in memory at once. */
  update(session: Session<U>): Promise<void>;
  /** Notes the latest user. It does not move the record on, so it needs no lock. */
  keepUser(user: Pick<Session<U>, 'user' | 'owner'>, inStore: boolean): void;
  /** Starts a session or ends one, and resolves with the sessions that this put out. */
  replace(next: Session<U> | EndReason): Promise<Session<U>[]>;
  /** Runs a task while no other tab does. Its changes are reported afterwards, other tabs' at once. */
  exclusive<T>(task: () => Promise<T>): Promise<T>;
  close(): void;
}

export interface VaultOptions<U> {
  readonly platform: Platform;
  /** Leaves out what must stay in memory. */
  readonly toStored: (session: Session<U>) => Session<U>;
  /** Whether a logout stays marked until the next login, since an empty store would not prove it. */
  readonly marksLogout: boolean;
  readonly onChange: () => void;
}

export function createVault<U>({
  platform,
  toStored,
  marksLogout,
  onChange,
}: VaultOptions<U>): Vault<U> {
  const markers = createMarkers(platform.flags);
  const updateStore = boundedStore(platform);
  const link = createTabLink(platform, () => record, receive);
  let record: SessionRecord<U> = NO_RECORD;
  /** Whether the store holds all that memory does. */
  let durable = true;
  let underLock = false;
  let writes = 0;
  /** Sees each record that comes in while a login or logout is being stored. */
  let onSeen: ((incoming: SessionRecord<U>) => void) | undefined;

  function receive(incoming: SessionRecord<U>): void {
    if (adopt(incoming)) {
      void sync(); // The sender may be gone before its own write lands.
    } else if (incoming.session && !isNewer(record, incoming)) {
      // The same record again may bring the parts that are never stored.
      record = { ...record, session: { ...incoming.session, ...record.session } };
    }
    onChange();
  }

  function adopt(incoming: SessionRecord<U>): boolean {
    onSeen?.(incoming);
    const newer = isNewer(incoming, record);
    if (newer) record = incoming;
    return newer;
  }

  /** Takes in what the store holds, and returns what it should hold, if that differs. */
  function merge(text: unknown, insist: boolean): string | undefined {
    const empty = text === undefined || text === null;
    const parsed = empty ? NO_RECORD : parseRecord<U>(text);
    if (parsed === 'newer') {
      // A later release has taken the session over, so our tokens may be spent already.
      if (!insist) record = { ...NO_RECORD, epoch: record.epoch, ended: 'replaced' };
      return insist ? serialize() : undefined;
    }
    const voided = parsed ? markers.voidReason(parsed, record.session?.id) : 'expired';
    if (voided && !record.epoch) record = { ...NO_RECORD, ended: voided };
    if (parsed) (voided ? onSeen : adopt)?.(parsed);
    // With no write outstanding, someone cleared the site's data: the session is not put back.
    if (empty && record.session && !insist && !markers.floor().epoch) return undefined;
    return insist || !parsed || voided || isNewer(record, parsed) ? serialize() : undefined;
  }

  function serialize(): string {
    return JSON.stringify({ ...record, session: record.session && toStored(record.session) });
  }

  async function sync(insist = false): Promise<void> {
    const first = link.open();
    const floor = markers.floor();
    if (floor.ended) adopt(floor);

    let stored = record;
    const inTime = await updateStore(
      (text) => {
        const next = merge(text, insist);
        stored = record;
        durable = !!(next ?? text);
        return next;
      },
      (late) => {
        if (!marksLogout || !isLogout(stored)) markers.clearFloor(stored);
        if (late) onChange();
      },
    );
    if (!inTime) {
      durable = false;
      markers.raiseFloor(record);
    }
    // With no store to trust, a newer record may still be on its way by the channel.
    const maybeElsewhere = first && !record.epoch && (floor.epoch || !platform.coherent);
    if (!inTime || maybeElsewhere) await delay(platform, HANDOVER);
    if (!underLock) onChange();
  }

  function write(next: SessionRecord<U>): void {
    record = next;
    writes++;
    link.open();
    link.announce();
  }

  function begin(next: Session<U> | EndReason, after: number): void {
    // An expiry ranks just above its own session, so that it cannot outrank a login in another tab.
    const epoch =
      next === 'expired'
        ? after + 1
        : Math.max(after + 2, markers.floor().epoch + 2, Math.floor(platform.now()));
    write({
      ...NO_RECORD,
      epoch,
      ...(typeof next === 'string' ? { ended: next } : { session: next }),
    });
    // Set at once, since the page may close before the store is written.
    markers.raiseFloor(record);
  }

  return {
    record: () => record,
    sync: () => sync(),
    update(session): Promise<void> {
      write({ ...record, rev: record.rev + 1, session });
      return sync();
    },
    keepUser(user, inStore): void {
      if (record.session) record = { ...record, session: { ...record.session, ...user } };
      if (inStore && durable) void sync(true);
    },
    async replace(next): Promise<Session<U>[]> {
      const displaced = new Map<string, SessionRecord<U>>();
      const watch = (seen: SessionRecord<U>): void => {
        const id = seen.session?.id;
        if (!id || id === record.session?.id) return;
        // A logout also ends a session that this tab had not heard of, whatever the clocks said.
        if (isLogout(record) && isNewer(seen, record)) begin(record.ended!, seen.epoch);
        const known = displaced.get(id) ?? NO_RECORD;
        if (isNewer(record, seen) && isNewer(seen, known)) displaced.set(id, seen);
      };
      const before = record;
      if (typeof next !== 'string' && !next.remember) markers.markOpen();
      begin(next, before.epoch);
      (onSeen = watch)(before);
      await sync(true);
      if (onSeen === watch) onSeen = undefined;
      return [...displaced.values()].map(({ session }) => session!);
    },
    async exclusive<T>(task: () => Promise<T>): Promise<T> {
      const release = await platform.lock();
      const writesBefore = writes;
      underLock = true;
      try {
        await sync();
        return await task();
      } finally {
        underLock = false;
        // What only the channel carries must reach the next holder before the lock does.
        const { session } = record;
        const inStore = durable && platform.coherent && (!session || toStored(session).access);
        if (writes === writesBefore || inStore) release();
        else platform.setTimer(release, HANDOVER, true);
        onChange();
      }
    },
    close: link.close,
  };
}
