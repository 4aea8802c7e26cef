import type { Cancel, Clock } from './platform';

/** How long a caller waits for the server. */
export const WAIT_LIMIT = 15_000;
/** How long a token counts as in use by a call that has not ended. */
export const CALL_LIMIT = 120_000;
/** How long one tab may hold the lock: a call for each of two tokens, and storage around them. */
export const LOCK_LIMIT = 270_000;
/** How long storage may take before it counts as hanging. */
export const STORAGE_LIMIT = 3_000;
/** How long a message is given to reach the other tabs. */
export const HANDOVER = 250;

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
