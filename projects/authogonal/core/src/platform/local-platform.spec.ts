import { localPlatform } from './local-platform';
import { track } from './real-apis.fixture';
import { memoryStorage } from './session-store';
import { settle, VirtualClock } from './virtual-clock.fixture';

describe('localPlatform', () => {
  /** Two that share a store and a name, one with another name, and one with another store. */
  function platforms() {
    const [clock, store] = [new VirtualClock(), memoryStorage()];
    const first = localPlatform('app', clock, store);
    const others = [
      localPlatform('app', clock, store),
      localPlatform('other', clock, store),
      localPlatform('app', clock, memoryStorage()),
    ];
    return { first, others };
  }

  it('shares flags and the record only under the same store and name', async () => {
    const { first, others } = platforms();
    first.flags.write('open', '1');
    await first.updateRecord(() => 'record');
    const records: unknown[] = [];
    for (const other of others) await other.updateRecord((stored) => void records.push(stored));
    expect(records).toEqual(['record', undefined, undefined]);
    expect(others.map(({ flags }) => flags.read('open'))).toEqual(['1', '', '']);
  });

  it('shares the lock likewise', async () => {
    const { first, others } = platforms();
    const release = await first.lock();
    const waiters = others.map((other) => track(other.lock()));
    await settle();
    expect(waiters.map(({ value }) => !!value)).toEqual([false, true, true]);
    release();
    await settle();
    expect(waiters[0]!.value).toBeDefined();
  });

  it('sends a message later, to the others that are still connected', async () => {
    const { first, others } = platforms();
    const heard: string[] = [];
    const [sender, peer] = [first, ...others].map((platform, index) =>
      platform.connect((message) => heard.push(`${index} ${message}`)),
    );
    sender!.post('hello');
    expect(heard).toEqual([]);
    peer!.close();
    sender!.post('again');
    await settle();
    expect(heard).toEqual(['1 hello']);
  });
});
