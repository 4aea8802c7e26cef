import { delay, newId, systemClock, within } from './clock';
import { track } from './real-apis.fixture';
import { VirtualClock } from './virtual-clock.fixture';

describe('systemClock', () => {
  it('fires neither a cancelled timer nor, at once, one too long for setTimeout', async () => {
    const run = jasmine.createSpy();
    systemClock.setTimer(run, 0)();
    const cancel = systemClock.setTimer(run, 2 ** 31);
    await delay(systemClock, 1);
    cancel();
    expect(run).not.toHaveBeenCalled();
  });

  it('lets only an awaited timer keep a Node process alive', () => {
    const unref = jasmine.createSpy();
    const fake = spyOn(window, 'setTimeout').and.returnValue({ unref } as never);
    systemClock.setTimer(fail, 1, true);
    const afterAwaited = unref.calls.count();
    systemClock.setTimer(fail, 1);
    fake.and.callThrough();
    expect([afterAwaited, unref.calls.count()]).toEqual([0, 1]);
  });

  it('gives ids that differ and fit in a cookie', () => {
    const ids = new Set(Array.from({ length: 100 }, () => newId(systemClock)));
    expect([...ids].filter((id) => /^[a-z0-9]+$/.test(id)).length).toBe(100);
  });
});

describe('within', () => {
  it('passes the outcome on and leaves no timer', async () => {
    const clock = new VirtualClock();
    await expectAsync(within(clock, 10, Promise.resolve('done'))).toBeResolvedTo('done');
    await expectAsync(within(clock, 10, Promise.reject('failed'))).toBeRejectedWith('failed');
    expect(clock.pendingTimers).toBe(0);
  });

  it('rejects with a TimeoutError at the limit', async () => {
    const clock = new VirtualClock();
    const outcome = track(within(clock, 10, delay(clock, 20)).catch((error) => error.name));
    await clock.advance(9);
    expect(outcome.value).toBeUndefined();
    await clock.advance(1);
    expect(outcome.value).toBe('TimeoutError');
  });
});
