import { LOCK_LIMIT } from './limits';
import type { Cancel, Clock } from './platform';

/** The browser frees this lock when its tab goes. A holder that hangs is put out after the limit. */
export async function webLock(name: string, clock: Clock): Promise<Cancel> {
  const { locks } = navigator;
  let waiting = true;
  let stopWatch: Cancel | undefined;

  const holder = async (): Promise<string | undefined> =>
    (await locks.query()).held?.find((lock) => lock.name === name)?.clientId;

  async function watch(): Promise<void> {
    const suspect = await holder();
    if (!waiting) return;
    stopWatch = clock.setTimer(() => {
      // Waiters check one at a time, so that none takes the lock from the tab that replaced the hung one.
      void locks.request(`${name}:evict`, async () => {
        if (waiting && suspect === (await holder()))
          await locks.request(name, { steal: true }, () => 0);
        await watch();
      });
    }, LOCK_LIMIT);
  }

  return new Promise<Cancel>((resolve, reject) => {
    locks.request(name, () => new Promise<void>((release) => resolve(release))).catch(reject);
    // Giving up here would leave the request to be granted and never released.
    watch().catch(() => 0);
  }).finally(() => {
    waiting = false;
    stopWatch?.();
  });
}
