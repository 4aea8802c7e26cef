import type { Flags } from '../platform/platform';
import type { EndCause } from './end-causes';
import { isBefore, isSameLogin, NO_RECORD, type SessionRecord } from './record';

// The names are part of the stored format.
const VALID_FROM = 'floor';
const LOGIN_EPOCH = 'epoch';
const BROWSER_OPEN = 'open';

/** Non-secret marks beside the storage, which keep a stored record from coming back wrongly. */
export interface Markers {
  /** The oldest record that still counts, without its session. `NO_RECORD` where all do. */
  validFrom(): SessionRecord<never>;
  /** Invalidates every stored record older than this one. */
  invalidateBefore(record: SessionRecord): void;
  /** Drops that mark once the storage has caught up with it. */
  noteStored(stored: SessionRecord): void;
  /** The highest epoch on any mark: what a tab that has read nothing must outrank. */
  highestEpoch(): number;
  /** Marks the epoch of a stored session, until its end is stored. */
  noteEpoch(stored: SessionRecord): void;
  /** Why a stored record no longer counts, if it does not. */
  whyInvalid(stored: SessionRecord, memory: SessionRecord): EndCause | undefined;
}

/** Marks this run of the browser, for a session that must not outlive it. One before `firstEpoch` is of an earlier run. */
export function markBrowserOpen(flags: Flags, firstEpoch = 1): void {
  if (firstEpoch < firstEpochOfRun(flags)) flags.write(BROWSER_OPEN, String(firstEpoch));
}

function firstEpochOfRun(flags: Flags): number {
  return Number(flags.read(BROWSER_OPEN)) || Infinity;
}

export function isBrowserOpenMarked(flags: Flags): boolean {
  return !!flags.read(BROWSER_OPEN);
}

export function createMarkers(flags: Flags): Markers {
  function validFrom(): SessionRecord<never> {
    const mark = /^(\d{1,15})\.(\d{1,15})\.([\w-]*)$/.exec(flags.read(VALID_FROM));
    if (!mark) return NO_RECORD;
    const [, epoch, rev, ended] = mark;
    return {
      ...NO_RECORD,
      epoch: Number(epoch),
      rev: Number(rev),
      ended: ended ? (ended as EndCause) : undefined,
    };
  }

  const loginEpoch = (): number => Number(/^\d{1,15}$/.exec(flags.read(LOGIN_EPOCH))?.[0] ?? 0);
  const isTooOld = (record: SessionRecord): boolean => isBefore(record, validFrom());

  return {
    validFrom,
    invalidateBefore(record): void {
      if (!record.epoch || isTooOld(record)) return;
      flags.write(VALID_FROM, [record.epoch, record.rev, record.ended].join('.'), true);
    },
    noteStored(stored): void {
      if (validFrom().epoch && !isTooOld(stored)) flags.write(VALID_FROM, '');
    },
    highestEpoch: () => Math.max(validFrom().epoch, loginEpoch()),
    noteEpoch({ epoch, session, ended }): void {
      const marked = loginEpoch();
      // The record outlives the browser even without `remember`, so its mark must too.
      if (session && epoch > marked) flags.write(LOGIN_EPOCH, String(epoch), true);
      // Start-up erases a session by an end with no epoch.
      else if (ended && marked && (epoch > marked || !epoch)) flags.write(LOGIN_EPOCH, '');
    },
    whyInvalid(stored, memory): EndCause | undefined {
      const { session } = stored;
      if (!session) return stored.held && isTooOld(stored) ? 'expired' : undefined;
      // A mark keeps a login from coming back. A tab that is still on it needs its newest tokens.
      if (isSameLogin(stored, memory)) return undefined;
      const browserWasClosed =
        session.id !== memory.session?.id && stored.epoch < firstEpochOfRun(flags);
      if (!session.remember && browserWasClosed) return 'closed';
      return isTooOld(stored) ? 'expired' : undefined;
    },
  };
}
