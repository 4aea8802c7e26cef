import { browserPlatform } from './browser-platform';
import { systemClock } from './clock';
import type { Clock } from './platform';
import { deny, track, uniqueName, until } from './real-apis.fixture';
import { memoryStorage } from './session-store';

describe('browserPlatform', () => {
  let name: string;
  beforeEach(() => (name = uniqueName()));
  const open = (clock: Clock = systemClock) => browserPlatform(name, clock);

  it("keeps the record in IndexedDB, or in the app's store, which it trusts less", async () => {
    const store = memoryStorage();
    const own = browserPlatform(name, systemClock, store);
    await open().updateRecord(() => 'in the database');
    await own.updateRecord(() => 'in the store');
    const read = jasmine.createSpy();
    await open().updateRecord(read);
    expect(read).toHaveBeenCalledOnceWith('in the database');
    expect(store.read(name)).toBe('in the store');
    expect([open().coherent, own.coherent]).toEqual([true, false]);
  });

  it('sends a message to the other tabs, and none once it is closed', async () => {
    const heard: unknown[] = [];
    const [first, second, listener] = [
      fail,
      () => 0,
      (message: unknown) => heard.push(message),
    ].map((receive) => open().connect(receive));
    first!.post('hello');
    first!.close();
    first!.post('closed');
    second!.post('goodbye');
    await until(() => heard.length === 2);
    expect(heard.sort()).toEqual(['goodbye', 'hello']);
    second!.close();
    listener!.close();
  });

  it('does without a channel where the browser denies one', () => {
    spyOn(window, 'BroadcastChannel').and.throwError('denied');
    const channel = open().connect(fail);
    expect(() => (channel.post('hello'), channel.close())).not.toThrow();
  });

  it("wakes when the page is back, but not as it goes or for a field's focus", () => {
    const hidden = spyOnProperty(Document.prototype, 'hidden').and.returnValue(false);
    const listener = jasmine.createSpy();
    const stop = open().onWake(listener);
    for (const type of ['online', 'pageshow', 'focus']) dispatchEvent(new Event(type));
    for (const type of ['visibilitychange', 'resume']) document.dispatchEvent(new Event(type));
    document.body.dispatchEvent(new Event('focus'));
    hidden.and.returnValue(true);
    document.dispatchEvent(new Event('visibilitychange'));
    stop();
    dispatchEvent(new Event('online'));
    expect(listener).toHaveBeenCalledTimes(5);
  });

  describe('lock', () => {
    it('is a Web Lock where there are any', async () => {
      const release = await open().lock();
      const { held } = await navigator.locks.query();
      expect(held!.map((lock) => lock.name)).toContain(`${name}:lock`);
      release();
    });

    /** A waiter sets a timer for each try, so several timers show that it was turned away. */
    async function expectKeptOut(release: () => void) {
      const setTimer = jasmine.createSpy().and.callFake(systemClock.setTimer);
      const waiter = track(open({ ...systemClock, setTimer }).lock());
      await until(() => waiter.value ?? setTimer.calls.count() > 3);
      expect(waiter.value).toBeUndefined();
      release();
      await until(() => waiter.value);
      waiter.value!();
    }

    it('holds without Web Locks, also against a tab whose storage alone has failed', async () => {
      spyOnProperty(Navigator.prototype, 'locks').and.returnValue(undefined as never);
      await expectKeptOut(await open().lock());
      const release = await open().lock();
      spyOn(indexedDB, 'open').and.callFake(deny);
      await expectKeptOut(release);
    });
  });
});
