import { newId } from './clock';
import { deferred } from './deferred';
import type { BusySignal, Cancel, Clock } from './platform';

/** Each busy tab holds a Web Lock of its own. On plain HTTP there are none, and no tab is seen. */
export function webLockSignal(name: string, clock: Clock): BusySignal | undefined {
  const { locks } = navigator;
  if (!locks) return undefined;
  const prefix = `${name}:busy:`;
  const own = prefix + newId(clock);
  const isOthers = ({ name = '' }: LockInfo): boolean => name.startsWith(prefix) && name !== own;

  return {
    raise(): Cancel {
      const lowered = deferred<void>();
      locks.request(own, () => lowered.promise).catch(() => undefined); // Storage may be blocked.
      return lowered.resolve;
    },
    isRaisedElsewhere: () =>
      locks.query().then(
        ({ held = [], pending = [] }) => [...held, ...pending].some(isOthers),
        () => false,
      ),
  };
}
