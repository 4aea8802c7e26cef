import { within } from '../../platform/clock';
import { HANDOVER, STORAGE_LIMIT } from '../../platform/limits';
import type { Clock, Update } from '../../platform/platform';
import { isObject } from '../../services/is-object';
import { parseJson } from '../../errors/parse-json';
import type { Reply } from './host';

/** What makes two requests the same renewal. Proofs, nonces and other headers differ between pages. */
export interface Renewal {
  /** Empty while a cookie's session is still to be discovered. */
  readonly sessionId: string;
  /** The record's. With re-authentication a new login keeps the id, and only this shows it. */
  readonly epoch: number;
  /** The session's, where a token is spent. */
  readonly firstId?: string;
  /** Whose the reply's tokens are. Their logout may be repeated only beside another user's session. */
  readonly owner?: string;
  readonly credentialType: string;
  readonly url: string;
  /** The digest of the token that is spent. Absent where a cookie holds the token. */
  readonly spends?: string;
  /** The id of the token's set (`Session.grant`), by which other tabs learn that it is spent. */
  readonly spendsGrant?: string;
  /** Where a cookie holds the token: the id of the session's token set, which a new login changes. */
  readonly grant?: string;
  /** The app has its own `storage`, so the worker keeps the reply in memory, and never in this ledger. */
  readonly staysOffDisk?: boolean;
}

/**
 * One renewal on its way. A page writes it as `offered`. Before the request leaves, the worker makes
 * it `sending` or the page takes it back; storage lets only one of them win, so only one sends.
 */
export interface Entry extends Renewal {
  readonly state: 'offered' | 'sending' | 'kept';
  /** When a page offered it, by the device's clock. */
  readonly sentAt?: number;
  /** A page has waited for this worker in vain, so no other need. */
  readonly hangs?: boolean;
  /** The session has ended, so the worker must not keep the reply. */
  readonly abandoned?: boolean;
  readonly reply?: Reply;
}

/** By ticket. */
export type Entries = Record<string, Entry | undefined>;

/** Lets `change` read and alter one back end's entries in one transaction, and resolves with its result. */
export type Ledger = <T>(change: (entries: Entries) => T) => Promise<T>;

/** Rejects where storage fails or hangs. A renewal asks several times, so one that hangs is then hardly waited for. */
export function openLedger(update: Update, clock: Clock): Ledger {
  let isHanging = false;
  return async <T>(change: (entries: Entries) => T): Promise<T> => {
    let result!: T;
    const updating = update((stored) => {
      const entries = parseEntries(stored);
      const before = JSON.stringify(entries);
      result = change(entries);
      const after = JSON.stringify(entries);
      return after === before ? undefined : after;
    });
    const answered = updating.finally(() => (isHanging = false));
    await within(clock, isHanging ? HANDOVER : STORAGE_LIMIT, answered).catch((error: Error) => {
      isHanging = error.name === 'TimeoutError';
      throw error;
    });
    return result;
  };
}

/** The entries with their tickets. */
export function listEntries(entries: Entries): [string, Entry][] {
  return Object.entries(entries).filter((pair): pair is [string, Entry] => isObject(pair[1]));
}

/** Whether an entry stands for this very renewal. */
export function isSameRenewal(entry: Renewal, renewal: Renewal): boolean {
  const isForSameSession = !!entry.spends || entry.sessionId === renewal.sessionId;
  return isForSameSession && entry.url === renewal.url && entry.spends === renewal.spends;
}

function parseEntries(stored: unknown): Entries {
  const entries = parseJson(stored);
  return isObject(entries) ? (entries as Entries) : {};
}
