import { delay, HANDOVER, STORAGE_LIMIT, within } from '../platform/clock';
import type { Channel, Platform } from '../platform/platform';
import { createMarkers } from './markers';
import { type EndReason, isNewer, NO_RECORD, parseRecord, type SessionRecord } from './record';
import type { Session } from './session';

/** This tab's copy of the record, kept in step with the store and the other tabs. Never rejects. */
export interface Vault<U> {
  record(): SessionRecord<U>;
  /** Brings memory and the store up to whichever is newer. */
  sync(): Promise<void>;
  /** Changes the current session. Like all writes, it holds in memory at once. */
  update(session: Session<U>): Promise<void>;
  /** Notes the latest user. It does not move the record on, so it needs no lock. */
  keepUser(user: U, inStore: boolean): void;
  /** Starts a session or ends one, and resolves with the sessions that this put out. */
  replace(next: Session<U> | EndReason): Promise<Session<U>[]>;
  /** Runs a task while no other tab does. The change listener hears of it only afterwards. */
  exclusive<T>(task: () => Promise<T>): Promise<T>;
  close(): void;
}

export interface VaultOptions<U> {
  readonly platform: Platform;
  /** Leaves out what must stay in memory. */
  readonly toStored: (session: Session<U>) => Session<U>;
  readonly onChange: () => void;
}

/** What a new tab sends, to be told the record by tabs that have it only in memory. */
const HELLO = '';

export function createVault<U>({ platform, toStored, onChange }: VaultOptions<U>): Vault<U> {
  const markers = createMarkers(platform.flags);
  let record: SessionRecord<U> = NO_RECORD;
  let channel: Channel | undefined;
  let closed = false;
  let failing = false;
  let warned = false;
  /** Whether the store holds all that memory does. */
  let durable = true;
  let underLock = false;
  let writes = 0;

  function connect(): void {
    if (channel ?? closed) return;
    channel = platform.connect(receive);
    channel.post(HELLO);
  }

  function announce(): void {
    channel?.post(JSON.stringify(record));
  }

  function receive(message: unknown): void {
    if (message === HELLO) return void (record.epoch && announce());
    const incoming = parseRecord<U>(message);
    if (typeof incoming !== 'object' || isNewer(record, incoming)) return;
    // The same record again may bring the parts that are never stored.
    const { session } = incoming;
    if (!adopt(incoming) && session)
      record = { ...record, session: { ...session, ...record.session } };
    else void sync(); // The sender may be gone before its own write lands.
    onChange();
  }

  function adopt(incoming: SessionRecord<U>): boolean {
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
    if (parsed && !voided) adopt(parsed);
    // Someone cleared the site's data: open tabs carry on, but the session is not put back.
    if (empty && record.session && !insist) return undefined;
    return insist || !parsed || voided || isNewer(record, parsed) ? serialize() : undefined;
  }

  function serialize(): string {
    return JSON.stringify({ ...record, session: record.session && toStored(record.session) });
  }

  async function sync(insist = false, onRead?: (text: unknown) => void): Promise<void> {
    connect();
    const floor = markers.floor();
    if (floor.ended) adopt(floor);

    let late = false;
    let stored = record;
    const updating = platform
      .updateRecord((text) => {
        onRead?.(text);
        const next = merge(text, insist);
        stored = record;
        durable = !!(next ?? text);
        return next;
      })
      .then(() => {
        failing = false;
        markers.clearFloor(stored);
        if (late) onChange();
      });

    try {
      await within(platform, failing ? HANDOVER : STORAGE_LIMIT, updating);
    } catch {
      if (!warned) console.warn('Authogonal: storage failed, so the session is kept in memory.');
      late = failing = warned = true;
      durable = false;
      markers.raiseFloor(record);
    }
    // With no store to trust, a newer record may still be on its way by the channel.
    if (late || (!record.epoch && floor.epoch)) await delay(platform, HANDOVER);
    if (!underLock) onChange();
  }

  function write(next: SessionRecord<U>): void {
    connect();
    record = next;
    writes++;
    announce();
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
      if (record.session) record = { ...record, session: { ...record.session, user } };
      if (inStore && durable) void sync(true);
    },
    async replace(next): Promise<Session<U>[]> {
      const displaced = new Map<string, SessionRecord<U>>();
      const displace = (old: SessionRecord<U>): void => {
        const { session } = old;
        const known = session && displaced.get(session.id);
        if (session && (!known || isNewer(old, known))) displaced.set(session.id, old);
      };
      displace(record);
      if (typeof next !== 'string' && !next.remember) markers.markOpen();
      begin(next, record.epoch);

      const mine = record;
      await sync(true, (text) => {
        const stored = parseRecord<U>(text);
        if (typeof stored !== 'object' || !stored.session) return;
        // A logout also ends a session that this tab had not heard of, whatever the clocks said.
        const isLogout = mine.ended && mine.ended !== 'expired';
        if (isLogout && record === mine && isNewer(stored, mine)) begin(next, stored.epoch);
        if (stored.session.id !== record.session?.id && isNewer(record, stored)) displace(stored);
      });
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
    close(): void {
      closed = true;
      channel?.close();
    },
  };
}
