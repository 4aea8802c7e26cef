import { CALL_LIMIT } from './limits';
import type { Cancel, Clock } from './platform';

const LONGEST_TIMEOUT = 0x7fffffff;

export const systemClock: Clock = {
  now: () => Date.now(),
  random: () => Math.random(),
  setTimer(run: () => void, ms: number, awaited?: boolean): Cancel {
    // A longer delay would fire at once. This fires early, and long timers check the clock.
    const timer = setTimeout(run, Math.min(ms, LONGEST_TIMEOUT));
    if (!awaited) (timer as unknown as { unref?(): void }).unref?.();
    return () => clearTimeout(timer);
  },
};

export function delay(clock: Clock, ms: number): Promise<void> {
  return new Promise((resolve) => clock.setTimer(resolve, ms, true));
}

/** Rejects with a `TimeoutError` after `ms`. The work itself goes on. */
export function within<T>(clock: Clock, ms: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const expire = (): void => reject(Object.assign(new Error(), { name: 'TimeoutError' }));
    const cancel = clock.setTimer(expire, ms, ms < CALL_LIMIT);
    void work.finally(cancel).then(resolve, reject);
  });
}

/** Tells things apart; no secret rests on it. */
export function newId(clock: Clock): string {
  const part = (): string => clock.random().toString(36).slice(2);
  return part() + part();
}
