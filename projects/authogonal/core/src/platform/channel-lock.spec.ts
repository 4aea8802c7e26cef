import { openChannel } from './browser-platform';
import { channelLock } from './channel-lock';
import { HANDOVER } from './limits';
import type { Channel } from './platform';
import { track, uniqueName, until } from './real-apis.fixture';
import { settle, VirtualClock } from './virtual-clock.fixture';

describe('channelLock', () => {
  let name: string;
  let clock: VirtualClock;
  let watcher: Channel;
  let posted: number;
  let heard: number;
  /** The open channels. Each gets a message in its own time, so the watcher cannot speak for them. */
  let peers: Set<{ unheard: number }>;

  beforeEach(() => {
    name = uniqueName();
    clock = new VirtualClock();
    posted = heard = 0;
    peers = new Set();
    watcher = openChannel(name, () => heard++);
  });
  afterEach(() => watcher.close());

  function lock(awake = () => true) {
    const connect = (receive: (message: unknown) => void): Channel => {
      const own = { unheard: 0 };
      peers.add(own);
      const { post, close } = openChannel(name, (message) => {
        own.unheard--;
        if (awake()) receive(message);
      });
      return {
        close: () => (peers.delete(own), close()),
        post(message) {
          posted++;
          for (const peer of peers) if (peer !== own) peer.unheard++;
          post(message);
        },
      };
    };
    return track(channelLock(connect, clock));
  }

  /** Lets the claims and their answers arrive, and only then the time for them run out. */
  async function round() {
    let quiet = 0;
    const haveArrived = () => heard === posted && [...peers].every(({ unheard }) => unheard <= 0);
    await until(() => (quiet = haveArrived() ? quiet + 1 : 0) > 50, settle);
    await clock.advance(HANDOVER);
  }

  it('lets ten tabs in one at a time, with no flood of messages', async () => {
    let waiters = Array.from({ length: 10 }, () => lock());
    await round();
    expect(posted).toBeLessThan(200);
    while (waiters.length) {
      const holders = waiters.filter(({ value }) => value);
      expect(holders.length).toBeLessThan(2);
      holders[0]?.value!();
      waiters = waiters.filter(({ value }) => !value);
      await round();
    }
  });

  it('keeps a later tab out for as long as the holder answers', async () => {
    let awake = true;
    const holder = lock(() => awake);
    await round();
    const waiter = lock();
    for (let rounds = 0; rounds < 3; rounds++) await round();
    expect([!!holder.value, !!waiter.value]).toEqual([true, false]);

    awake = false;
    await round();
    await round();
    expect(waiter.value).toBeDefined();
    holder.value!();
    waiter.value!();
  });
});
