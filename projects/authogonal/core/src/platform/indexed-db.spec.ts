import { updateInIndexedDb } from './indexed-db';
import type { Update } from './platform';
import { deny, uniqueName } from './real-apis.fixture';

describe('updateInIndexedDb', () => {
  let name: string;
  let update: Update;

  beforeEach(() => (update = updateInIndexedDb((name = uniqueName()))));

  async function read(from = update) {
    let value: unknown;
    await from((stored) => void (value = stored));
    return value;
  }

  it('keeps a value under its own key, and leaves it where the change returns none', async () => {
    await update(() => 'first');
    expect([await read(), await read()]).toEqual(['first', 'first']);
    expect(await read(updateInIndexedDb(uniqueName()))).toBeUndefined();
  });

  it('loses none of many updates made at once', async () => {
    const add = () => updateInIndexedDb(name)((count) => String(Number(count ?? 0) + 1));
    await Promise.all(Array.from({ length: 20 }, add));
    expect(await read()).toBe('20');
  });

  it('does not keep the database from being deleted, and makes it again', async () => {
    await update(() => 'first');
    await new Promise((resolve) => (indexedDB.deleteDatabase('authogonal').onsuccess = resolve));
    expect(await read()).toBeUndefined();
    await update(() => 'second');
    expect(await read()).toBe('second');
  });

  it('rejects and keeps the value when the change throws or the write is aborted', async () => {
    await update(() => 'first');
    await expectAsync(update(deny)).toBeRejected();
    const { prototype } = IDBTransaction;
    const commit = spyOn(prototype, 'commit').and.callFake(prototype.abort);
    await expectAsync(update(() => 'second')).toBeRejected();
    commit.and.callThrough();
    expect(await read()).toBe('first');
  });

  it('rejects where a transaction or the database is denied', async () => {
    spyOn(IDBDatabase.prototype, 'transaction').and.callFake(deny);
    await expectAsync(read()).toBeRejected();
    spyOn(indexedDB, 'open').and.callFake(deny);
    await expectAsync(read()).toBeRejected();
  });
});
