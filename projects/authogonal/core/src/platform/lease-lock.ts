import { delay, newId, within } from './clock';
import { LOCK_LIMIT, STORAGE_LIMIT } from './limits';
import type { Cancel, Clock, Flags, Update } from './platform';

const POLL = 50;
const LEFT = 'left';
/** `pagehide` twice: when a tab takes its process with it, Firefox cuts off the first script to run. */
const PAGE_EVENTS = ['pagehide', 'pagehide', 'pageshow'];

/** A lock for origins without Web Locks: a lease, taken in a transaction. */
export async function leaseLock(update: Update, flags: Flags, clock: Clock): Promise<Cancel> {
  const id = newId(clock);
  let mine: string | undefined;
  let away = false;

  function take(lease: unknown): string | undefined {
    const [owner, since] = String(lease).split(':');
    const held = Math.abs(clock.now() - Number(since)) < LOCK_LIMIT && flags.read(LEFT) !== owner;
    return held || away ? undefined : (mine = `${id}:${clock.now()}`);
  }

  // A closing page cannot finish a transaction, but it can set a flag. That holds for the
  // transactions that take and return the lease too, so the listener spans both.
  const leave = (): unknown => mine && flags.write(LEFT, id, true);
  const onPageEvent = ({ type }: Event): void => {
    // Scripts run on for a moment, and a lease taken then would never be returned.
    away = type === 'pagehide';
    if (away) leave();
  };
  const listening = new AbortController();
  const giveUp = (): void =>
    void update((lease) => (lease === mine ? '' : undefined))
      .catch(leave)
      .then(() => listening.abort());
  for (const type of PAGE_EVENTS) {
    // A new function each time, or the browser would ignore the repeat.
    addEventListener(type, (event) => onPageEvent(event), { signal: listening.signal });
  }

  try {
    while (!mine) {
      await within(clock, STORAGE_LIMIT, update(take));
      if (!mine) await delay(clock, POLL);
    }
  } catch (error) {
    giveUp(); // The transaction may yet go through.
    throw error;
  }
  flags.write(LEFT, '');
  return giveUp;
}
