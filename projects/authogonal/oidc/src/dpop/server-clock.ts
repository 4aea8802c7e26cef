import type { ApiResponse } from 'authogonal/core';

/** The time for proofs: the device's, until a server refuses a proof and its own clock differs. */
export interface ServerClock {
  /** In seconds. */
  now(): number;
  /** Sets the clock after a refusal. True if that moved it enough to be worth another try. */
  correct(refusal: ApiResponse): Promise<boolean>;
}

const NOTICEABLE = 3_000;
const ASKING_LIMIT = 5_000;

/** Starts at the device's time. */
export function createServerClock(): ServerClock {
  let offset = 0;
  return {
    now: () => Math.floor((Date.now() + offset) / 1000),
    async correct(refusal): Promise<boolean> {
      const measured = offsetOf(refusal) ?? offsetOf(await askOwnServer()) ?? offset;
      const moved = Math.abs(measured - offset) > NOTICEABLE;
      if (moved) offset = measured;
      return moved;
    },
  };
}

function offsetOf(response: ApiResponse | undefined): number | undefined {
  const date = Date.parse(response?.headers.get('date') ?? '');
  // A cache keeps the original date, and says how long it has held the reply.
  return date ? date + Number(response?.headers.get('age')) * 1000 - Date.now() : undefined;
}

/** CORS hides another origin's `Date` unless it is exposed, but never the app's own. */
function askOwnServer(): Promise<Response | undefined> {
  const signal = AbortSignal.timeout(ASKING_LIMIT);
  return fetch(`${location.origin}/`, { method: 'HEAD', cache: 'no-store', signal }).catch(
    () => undefined,
  );
}
