import type { ɵPlatform as Platform } from 'authogonal/core';

const nothing = (): void => undefined;

/**
 * A browser with no storage and no timers, and one other tab: the spec. The engine takes a record
 * from another tab synchronously, which is what lets a spec change the session without an `await`.
 */
export class MemoryPlatform {
  #stored: string | undefined;
  #epoch = 0;
  #free = Promise.resolve();
  #wake: () => void = nothing;
  #receive: ((message: string) => void) | undefined;

  readonly platform: Platform = {
    now: () => Date.now(),
    random: () => Math.random(),
    setTimer: () => nothing,
    coherent: true,
    flags: { read: () => '', write: nothing },
    updateRecord: async (change) => void (this.#stored = change(this.#stored) ?? this.#stored),
    lock: () =>
      new Promise((granted) => {
        this.#free = this.#free.then(() => new Promise<void>((release) => granted(release)));
      }),
    connect: (receive) => {
      this.#receive = receive;
      return { post: (record) => this.#overhear(record), close: nothing };
    },
    onWake: (wake) => {
      this.#wake = wake;
      return nothing;
    },
  };

  /** Sends the engine a record, in the stored format, that outranks all before it. */
  announce(content: { session: object } | { ended: 'user' | 'expired' }): void {
    // The engine opens its channel when it first looks at storage, as it does on waking.
    if (!this.#receive) this.#wake();
    this.#receive?.(JSON.stringify({ v: 1, epoch: ++this.#epoch, rev: 0, ...content }));
  }

  #overhear(record: string): void {
    if (record) this.#epoch = (JSON.parse(record) as { epoch: number }).epoch;
  }
}
