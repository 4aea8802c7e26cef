import { delay, LOCK_LIMIT, newId, STORAGE_LIMIT, within } from './clock';
import type { Cancel, Clock, Flags, Update } from './platform';

const POLL = 50;
const LEFT = 'left';

/** A lock for origins without Web Locks: a lease, taken in a transaction. */
export async function leaseLock(update: Update, flags: Flags, clock: Clock): Promise<Cancel> {
  const id = newId(clock);
  let mine: string | undefined;
  const giveUp = (): void =>
    void update((lease) => (lease === mine ? '' : undefined)).catch(() => 0);

  function take(lease: unknown): string | undefined {
    const [owner, since] = String(lease).split(':');
    const held = Math.abs(clock.now() - Number(since)) < LOCK_LIMIT && flags.read(LEFT) !== owner;
    return held ? undefined : (mine = `${id}:${clock.now()}`);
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

  // A closing page cannot finish a transaction, but it can set a flag.
  const leave = (): void => flags.write(LEFT, id);
  addEventListener('pagehide', leave);
  return () => {
    removeEventListener('pagehide', leave);
    giveUp();
  };
}
