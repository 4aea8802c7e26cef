import { delay, newId } from './clock';
import { HANDOVER } from './limits';
import type { Cancel, Clock, Platform } from './platform';

/**
 * The last resort, where blocked storage takes Web Locks and the lease with it: a tab announces its
 * claim and holds the lock if no lower claim answers in time. The holder's claim is the lowest.
 */
export async function channelLock(connect: Platform['connect'], clock: Clock): Promise<Cancel> {
  for (;;) {
    let claim = newId(clock);
    let beaten = false;
    const channel = connect((other) => {
      if (String(other) < claim) beaten = true;
      // The beaten keep quiet, or each answer would draw an answer from every lower claim.
      else if (!beaten && other !== claim) channel.post(claim);
    });
    channel.post(claim);
    await delay(clock, HANDOVER);
    if (!beaten) {
      claim = '';
      channel.post(claim);
      return () => channel.close();
    }
    channel.close();
  }
}
