import type { Flags } from '../platform/platform';
import { type EndReason, NO_RECORD, type SessionRecord } from './record';

const FLOOR = 'floor';
const OPEN = 'open';

/** Two non-secret marks beside the store, which keep a stored record from coming back wrongly. */
export interface Markers {
  /** The newest record that may have missed the store, without its session. */
  floor(): SessionRecord<never>;
  /** Voids every stored record older than this one. */
  raiseFloor(record: SessionRecord): void;
  /** Drops the floor once the store has caught up with it. */
  clearFloor(stored: SessionRecord): void;
  /** Marks this run of the browser, for a session that must not outlive it. */
  markOpen(): void;
  /** Why a stored record no longer counts, if it does not. */
  voidReason(stored: SessionRecord, heldSessionId: string | undefined): EndReason | undefined;
}

export function createMarkers(flags: Flags): Markers {
  function floor(): SessionRecord<never> {
    const [, epoch, rev, ended] = /^(\d{1,15})\.(\d{1,15})\.(\w*)$/.exec(flags.read(FLOOR)) ?? [];
    if (!epoch) return NO_RECORD;
    return {
      ...NO_RECORD,
      epoch: +epoch,
      rev: Number(rev),
      ended: (ended || undefined) as EndReason,
    };
  }

  function isBelowFloor({ epoch, rev }: SessionRecord): boolean {
    const least = floor();
    return (epoch - least.epoch || rev - least.rev) < 0;
  }

  return {
    floor,
    raiseFloor(record): void {
      if (!record.epoch || isBelowFloor(record)) return;
      flags.write(FLOOR, [record.epoch, record.rev, record.ended].join('.'), true);
    },
    clearFloor(stored): void {
      if (floor().epoch && !isBelowFloor(stored)) flags.write(FLOOR, '');
    },
    markOpen: () => flags.write(OPEN, '1'),
    voidReason(stored, heldSessionId): EndReason | undefined {
      const { session } = stored;
      if (!session) return undefined;
      if (!session.remember && session.id !== heldSessionId && !flags.read(OPEN)) return 'closed';
      return isBelowFloor(stored) ? 'expired' : undefined;
    },
  };
}
