import { of } from 'rxjs';
import { delay } from './clock';
import { memoryStorage, type SessionStore, updateThrough } from './session-store';
import { VirtualClock } from './virtual-clock.fixture';

describe('updateThrough', () => {
  it('keeps a slow write from landing on top of a later one', async () => {
    const clock = new VirtualClock();
    const memory = memoryStorage();
    const waits = [20, 10];
    const update = updateThrough(
      {
        read: (name) => of(memory.read(name) as string),
        write: (name, record) =>
          delay(clock, waits.shift()!).then(() => memory.write(name, record)),
      },
      'app',
    );
    void update(() => 'login');
    void update((stored) => `${stored}, logout`);
    await clock.advance(30);
    expect([memory.read('app'), memory.read('other')]).toEqual(['login, logout', undefined]);
  });

  it('carries on after a failure, and writes nothing unasked', async () => {
    const write = jasmine.createSpy().and.throwError('full');
    const update = updateThrough({ read: () => 'old', write }, 'app');
    await expectAsync(update(() => 'new')).toBeRejectedWithError('full');
    await expectAsync(update(() => undefined)).toBeResolved();
    expect(write).toHaveBeenCalledOnceWith('app', 'new');
  });

  it('names the option where a store lacks a method', () => {
    for (const store of [localStorage, { read: () => null }] as unknown as SessionStore[])
      expect(() => updateThrough(store, 'app')).toThrowError(
        /storage needs read\(\) and write\(\)/,
      );
  });
});
