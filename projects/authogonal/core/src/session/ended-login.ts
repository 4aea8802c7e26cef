import { isNewer, type SessionRecord } from './record';
import type { Session } from './session';

/** The login that this tab has just ended or replaced. News of its last renewal may still be on its way. */
export class EndedLogin<U> {
  readonly #ended: SessionRecord<U>;
  #newest: SessionRecord<U>;

  constructor(ended: SessionRecord<U>) {
    this.#ended = ended;
    this.#newest = ended;
  }

  hear(record: SessionRecord<U>): void {
    const { epoch, session } = this.#ended;
    const isSameLogin = record.epoch === epoch && record.session?.id === session?.id;
    if (isSameLogin && isNewer(record, this.#newest)) this.#newest = record;
  }

  /** What another tab got for these tokens, if it has traded them. */
  renewalOf({ grant }: Session<U>): Session<U> | undefined {
    const { session } = this.#newest;
    return grant === this.#ended.session?.grant && grant !== session?.grant ? session : undefined;
  }
}
