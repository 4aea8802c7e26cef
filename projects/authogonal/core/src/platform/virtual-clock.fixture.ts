import type { Clock } from './platform';

interface Timer {
  at: number;
  run: () => void;
}

/** Lets every promise that can settle do so. A message is far quicker than a zero time-out. */
export function settle(): Promise<void> {
  const { process } = globalThis as { process?: { nextTick(run: () => void): void } };
  return new Promise((resolve) => {
    // From inside a microtask, Node's next tick comes once all microtasks have run.
    if (process) return void Promise.resolve().then(() => process.nextTick(resolve));
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

/** Timers run on their own time, as in a browser, so the wall clock can jump without them. */
export class VirtualClock implements Clock {
  /** The time that timers have seen. */
  elapsed = 0;
  private wallOffset = Date.UTC(2030, 0, 1);
  private timers: Timer[] = [];

  constructor(private seed = 1) {}

  readonly now = (): number => this.wallOffset + this.elapsed;

  /** A Lehmer generator, so that a run can be repeated. */
  readonly random = (): number => (this.seed = (this.seed * 48_271) % 0x7fffffff) / 0x7fffffff;

  readonly setTimer = (run: () => void, ms: number): (() => void) => {
    const timer = { at: this.elapsed + Math.min(Math.max(0, ms), 0x7fffffff), run };
    const later = this.timers.findIndex(({ at }) => at > timer.at);
    this.timers.splice(later < 0 ? this.timers.length : later, 0, timer);
    return () => {
      const index = this.timers.indexOf(timer);
      if (index >= 0) this.timers.splice(index, 1);
    };
  };

  get pendingTimers(): number {
    return this.timers.length;
  }

  /** Runs the timers of the next `ms`, in order, and all that follows from them. */
  async advance(ms = 0): Promise<void> {
    const end = this.elapsed + ms;
    await settle();
    while (this.timers[0] && this.timers[0].at <= end) {
      const { at, run } = this.timers.shift()!;
      this.elapsed = at;
      run();
      await settle();
    }
    this.elapsed = end;
  }

  /** Moves the wall clock alone, as sleep or a correction does. */
  jump(ms: number): void {
    this.wallOffset += ms;
  }
}
