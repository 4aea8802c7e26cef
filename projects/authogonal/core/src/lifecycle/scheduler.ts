import type { Cancel } from '../platform/platform';
import type { Session } from '../session/session';
import type { Attempts } from './attempts';
import type { Context } from './context';
import { rungsOf } from './ladder';

/** Holds the one timer that renews ahead of expiry. */
export interface Scheduler {
  /** Sets the timer anew, or clears it where there is nothing to renew. */
  readonly schedule: () => void;
  /** When the session is next renewed, or ends if it cannot be. */
  readonly dueAt: () => number;
}

export function createScheduler<U>(
  context: Context<U>,
  refresher: Attempts<U>,
  shown: () => Session<U> | undefined,
): Scheduler {
  const { platform, hub } = context;
  let dueAt = Infinity;
  let cancelTimer: Cancel | undefined;

  // In an outage, the refresher's own back-off says when to try again.
  const mayRenew = (): boolean => hub.getState().status === 'authenticated' && !refresher.outage();

  function schedule(): void {
    cancelTimer?.();
    const session = shown();
    const due =
      session && (rungsOf(context, session).length ? session.renewAt : session.access?.expiresAt);
    dueAt = due ?? Infinity;
    if (due === undefined || !mayRenew() || refresher.running()) return;
    cancelTimer = platform.setTimer(renewIfDue, Math.max(0, due - platform.now()));
  }

  function renewIfDue(): void {
    if (platform.now() < dueAt) schedule();
    else if (mayRenew()) void refresher.run();
  }

  return { schedule, dueAt: () => dueAt };
}
