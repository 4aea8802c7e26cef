import { toOutage } from '../errors/classify';
import { within } from '../platform/clock';
import { CALL_LIMIT, HANDOVER, WAIT_LIMIT } from '../platform/limits';
import type { Cancel, Platform } from '../platform/platform';

/** Keeps every tab from spending a token again while a call for it is open. */
export interface Spending {
  /** How long such a call may keep the lock. */
  readonly lockLimit: number;
  /** Call it under the lock. `spend` resolves once the reply is stored. Rejects if a call is still open. */
  once<T>(backend: string, spend: () => Promise<T>): Promise<T>;
}

/** The lock does it alone, which works even where storage is blocked. */
export const SPENDING_BY_LOCK: Spending = { lockLimit: CALL_LIMIT, once: (_, spend) => spend() };

/** For an app whose logins need the lock. A call that hangs gives it up, and holds a signal instead. */
export function spendingBySignal(platform: Platform): Spending {
  async function once<T>(backend: string, spend: () => Promise<T>): Promise<T> {
    const signal = platform.signal?.(`renewal:${backend}`);
    if (await signal?.isRaisedElsewhere()) throw toOutage(undefined);

    const spending = spend();
    let lower: Cancel | undefined;
    const cancel = platform.setTimer(() => (lower = signal?.raise()), WAIT_LIMIT / 2);
    within(platform, CALL_LIMIT, spending)
      .finally(cancel)
      // The new tokens must reach a tab that has the lock by now.
      .then(
        () => lower && platform.setTimer(lower, HANDOVER),
        () => lower?.(),
      );
    return spending;
  }
  return { lockLimit: WAIT_LIMIT, once };
}
