import { LOCK_LIMIT } from './limits';
import { deny, track, uniqueName, until } from './real-apis.fixture';
import { VirtualClock } from './virtual-clock.fixture';
import { webLock } from './web-lock';

describe('webLock', () => {
  let name: string;
  let clock: VirtualClock;
  const cleanUps: (() => void)[] = [];

  beforeEach(() => {
    name = uniqueName();
    clock = new VirtualClock();
  });
  afterEach(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()));

  const count = async (kind: 'held' | 'pending') =>
    (await navigator.locks.query())[kind]!.filter((lock) => lock.name?.startsWith(name)).length;

  /** Asks for the lock as another client, which never gives it back. */
  function hangingTab() {
    const source = `navigator.locks.request('${name}', () => new Promise(() => postMessage(0)))`;
    const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
    cleanUps.push(() => worker.terminate());
    return { worker, holding: new Promise((resolve) => (worker.onmessage = resolve)) };
  }

  it('lets one in at a time, in order, and leaves no timer', async () => {
    const release = await webLock(name, clock);
    const [second, third] = [track(webLock(name, clock)), track(webLock(name, clock))];
    await until(() => clock.pendingTimers === 2);
    expect([second.value, third.value]).toEqual([undefined, undefined]);

    release();
    await until(() => second.value);
    expect(await count('pending')).toBe(1);
    second.value!();
    await until(() => third.value);
    third.value!();
    expect(clock.pendingTimers).toBe(0);
  });

  it('passes on at once when the holder is gone', async () => {
    const { worker, holding } = hangingTab();
    await holding;
    const waiting = webLock(name, clock);
    worker.terminate();
    (await waiting)();
    expect(clock.elapsed).toBe(0);
  });

  it('puts a hung holder out after the limit, and not its successor', async () => {
    await hangingTab().holding;
    const waiters = [1, 2, 3].map(() => track(webLock(name, clock)));
    const granted = () => waiters.map(({ value }) => !!value);
    await until(() => clock.pendingTimers === 3);
    await clock.advance(LOCK_LIMIT - 1);
    expect(await count('pending')).toBe(3);

    await clock.advance(1);
    // The other two have looked again, and now watch the successor.
    await until(
      async () => granted()[0] && clock.pendingTimers === 2 && (await count('held')) === 1,
    );
    expect(granted()).toEqual([true, false, false]);
    expect(await count('pending')).toBe(2);

    for (const waiter of waiters) {
      await until(() => waiter.value);
      waiter.value!();
    }
  });

  it('gives each hung holder a limit of its own', async () => {
    const first = hangingTab();
    await first.holding;
    const second = hangingTab();
    await until(() => count('pending'));
    const waiter = track(webLock(name, clock));
    await until(() => clock.pendingTimers);
    first.worker.terminate();
    await second.holding;

    await clock.advance(LOCK_LIMIT);
    await until(() => clock.pendingTimers);
    expect(waiter.value).toBeUndefined();
    await clock.advance(LOCK_LIMIT);
    await until(() => waiter.value);
    waiter.value!();
  });

  it('still grants the lock where only the query fails', async () => {
    spyOn(navigator.locks, 'query').and.callFake(async () => deny());
    const release = await webLock(name, clock);
    expect(await navigator.locks.request(name, { ifAvailable: true }, (lock) => lock)).toBeNull();
    release();
  });

  it('rejects where Web Locks are denied or absent', async () => {
    spyOn(navigator.locks, 'request').and.callFake(async () => deny());
    await expectAsync(webLock(name, clock)).toBeRejected();
    spyOnProperty(Navigator.prototype, 'locks').and.returnValue(undefined as never);
    await expectAsync(webLock(name, clock)).toBeRejected();
  });
});
