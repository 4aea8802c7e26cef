import { STORAGE_WAIT } from '../allowances';
import type { History } from '../history';
import type { Exchange } from '../network';
import type { Span } from '../span';
import type { Check, Verdicts } from '../verdicts';
import { wasKept } from './refusals';

/** Two calls have brought the server the same refresh token. */
export interface SecondUse {
  readonly family: number;
  /** In the order of sending. The server may have got them the other way round. */
  readonly first: Exchange;
  readonly second: Exchange;
  /** From when the first call left, until its reply should have been stored. */
  readonly unstored: Span;
}

export const SPENT_ONCE: Check<SecondUse> = {
  invariant: 'a refresh token is spent twice only when its reply was lost',
  excuses: {
    // That ends the relay's workers too.
    'the browser quit before the reply was stored': ({ unstored }) => unstored.hasRestart,
    'its page closed before the reply was stored, with no relay': ({ first, unstored }, history) =>
      !hasRelay(history, first) && unstored.hasClosed(first.call.tab),
    // The earlier auth code's copy is still there too.
    'the reply was only in memory, which is gone': (
      { family, first, second, unstored },
      history,
    ) => {
      const between = history.during(first.sentAt, second.sentAt);
      const isAdopted = history.schedule.adopts && family === 0;
      return unstored.hasStorageFailed && (isAdopted ? between.hasPageClosed : between.hasRestart);
    },
    'its page closed, and storage failed the relay': ({ first, second, unstored }, history) => {
      const atSecond = history.during(second.sentAt - STORAGE_WAIT, second.sentAt);
      const hasStorageFailed = unstored.hasStorageFailed || atSecond.hasStorageFailed;
      return hasRelay(history, first) && !wasKept(history, first) && hasStorageFailed;
    },
  },
};

/** Judges a renewal as it reaches the server. */
export function checkSpending(history: History, verdicts: Verdicts, exchange: Exchange): void {
  const { endpoint, token } = exchange.call;
  if (endpoint !== 'refresh' && endpoint !== 'rememberMe') return;
  const family = history.familyOf(token);
  // A second use cannot end a login that the server has ended already.
  if (history.world.server.families[family]?.revoked !== false) return;

  const earlier = history.network.exchanges.find(
    ({ call, refused }) => call.token === token && call.endpoint === endpoint && !refused,
  );
  const isOvertaken = !earlier || earlier.sentAt > exchange.sentAt;
  const [first, second] = isOvertaken ? [exchange, earlier!] : [earlier, exchange];
  const storedAt = (first.deliveredAt ?? history.now) + history.spreadAt(first.deliveredAt ?? 0);
  const unstored = history.during(first.sentAt, storedAt);
  verdicts.judge(SPENT_ONCE, !earlier || !!first.lost, { family, first, second, unstored }, token);
}

function hasRelay({ openedAt }: History, { call }: Exchange): boolean {
  return !openedAt.has(call.tab);
}
