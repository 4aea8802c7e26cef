import { LOCK_LIMIT, STORAGE_LIMIT } from './limits';
import { updateInIndexedDb } from './indexed-db';
import { leaseLock } from './lease-lock';
import type { Cancel, Flags, Update } from './platform';
import { track, uniqueName, until } from './real-apis.fixture';
import { VirtualClock } from './virtual-clock.fixture';

describe('leaseLock', () => {
  const never = () => new Promise<never>(() => undefined);
  let update: Update;
  let flags: Flags;
  let clock: VirtualClock;
  let busy: number;

  beforeEach(() => {
    const inDatabase = updateInIndexedDb(uniqueName());
    const values = new Map<string, string>();
    busy = 0;
    update = (change) => (busy++, inDatabase(change).finally(() => busy--));
    flags = {
      read: (name) => values.get(name) ?? '',
      write: (name, value) => values.set(name, value),
    };
    clock = new VirtualClock();
  });

  afterEach(() => until(() => !busy));

  const lock = (through = update) => leaseLock(through, flags, clock);
  const closePage = () => dispatchEvent(new Event('pagehide'));

  /** Lets each waiter look once more. Time stands still while the real database works. */
  async function poll() {
    await until(() => !busy);
    await clock.advance(50);
    await until(() => !busy);
    await clock.advance();
  }

  async function expectGranted(waiter: { value?: Cancel }, granted: boolean) {
    await poll();
    expect(!!waiter.value).toBe(granted);
  }

  it('lets one in at a time', async () => {
    const waiters = [1, 2, 3, 4].map(() => track(lock()));
    for (let left = 4; left; left--) {
      await poll();
      const holders = waiters.filter(({ value }) => value);
      expect(holders.length).toBe(1);
      waiters.splice(waiters.indexOf(holders[0]!), 1)[0]!.value!();
    }
  });

  for (const direction of [1, -1]) {
    it(`runs out when the clock is the limit ${direction > 0 ? 'ahead' : 'behind'}`, async () => {
      const releaseLate = await lock();
      const second = track(lock());
      clock.jump(direction * (LOCK_LIMIT - 1_000));
      await expectGranted(second, false);
      clock.jump(direction * 2_000);
      await expectGranted(second, true);

      releaseLate();
      const third = track(lock());
      await expectGranted(third, false);
      second.value!();
      await expectGranted(third, true);
      third.value!();
    });
  }

  it('is free once its page has closed, though a waiter closed with it', async () => {
    const release = await lock();
    void leaseLock(never, flags, new VirtualClock(2));
    closePage();
    const next = track(lock());
    await expectGranted(next, true);
    expect(flags.read('left')).toBe('');
    release();
    next.value!();
  });

  it('is free once its page has closed, though the browser cut the first handler off', async () => {
    await lock();
    const { write } = flags;
    flags.write = () => void (flags.write = write);
    closePage();
    await expectGranted(track(lock()), true);
  });

  it('is not taken by a page that is on its way out, until that page is back', async () => {
    const release = await lock();
    const waiter = track(lock());
    closePage();
    release();
    await expectGranted(waiter, false);
    dispatchEvent(new Event('pageshow'));
    await expectGranted(waiter, true);
    waiter.value!();
  });

  it('is free if the page closes while taking it', async () => {
    void leaseLock((change) => update(change).then(never), flags, new VirtualClock(2));
    await poll();
    closePage();
    await expectGranted(track(lock()), true);
  });

  it('is free if the page closes while returning it, or returning it fails', async () => {
    for (const [returning, then] of [
      [never, closePage],
      [() => Promise.reject(new Error()), poll],
    ] as const) {
      let calls = 0;
      (await lock((change) => (calls++ ? returning() : update(change))))();
      await then();
      const next = track(lock());
      await expectGranted(next, true);
      next.value!();
    }
  });

  it('rejects when storage hangs, and returns a lease that it gets too late', async () => {
    let recover!: () => void;
    const recovered = new Promise<void>((resolve) => (recover = resolve));
    const failing = expectAsync(
      lock((change) => recovered.then(() => update(change))),
    ).toBeRejected();
    await clock.advance(STORAGE_LIMIT);
    await failing;
    recover();
    await poll();
    await expectGranted(track(lock()), true);
  });
});
