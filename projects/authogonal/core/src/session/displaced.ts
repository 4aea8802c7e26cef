import { isBefore, isNewer, NO_RECORD, type SessionRecord } from './record';
import type { Session } from './session';

/** Collects the sessions that a login or logout ends while it is being stored, each at its newest. */
export class DisplacedSessions<U> {
  readonly #records = new Map<string, SessionRecord<U>>();
  readonly #validFrom: SessionRecord;

  /** @param validFrom The oldest record that counted until now. An older one may hold spent tokens. */
  constructor(validFrom: SessionRecord) {
    this.#validFrom = validFrom;
  }

  add(record: SessionRecord<U>): void {
    if (!record.session || isBefore(record, this.#validFrom)) return;
    const known = this.#records.get(record.session.id) ?? NO_RECORD;
    if (isNewer(record, known)) this.#records.set(record.session.id, record);
  }

  list(): Session<U>[] {
    return [...this.#records.values()].map(({ session }) => session!);
  }
}
