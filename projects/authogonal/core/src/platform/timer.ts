import type { Cancel, Clock } from './platform';

/** One timer: setting it again cancels the earlier setting. */
export class Timer {
  readonly #clock: Clock;
  #cancel: Cancel | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  set(run: () => void, ms: number, awaited?: boolean): void {
    this.cancel();
    this.#cancel = this.#clock.setTimer(run, ms, awaited);
  }

  cancel(): void {
    this.#cancel?.();
  }
}
