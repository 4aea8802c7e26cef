import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import type { LifecycleTokens } from '../../projects/authogonal/core/src/services/tokens';
import { SPREAD, STORAGE_WAIT } from './allowances';
import { wasSent } from './kept-replies';
import type { Exchange } from './network';

interface Circumstances {
  readonly closedAt: ReadonlyMap<VirtualTab, number>;
  readonly restarts: readonly number[];
  readonly hasRelay: boolean;
  readonly hasStorageFailed: boolean;
  readonly loggedOutAt: number | undefined;
  readonly adopts: boolean;
}

/** Whether a call may spend its token: every earlier call that spent it lost its reply. */
export function maySpend(
  { call: { endpoint, token, tab }, sentAt }: Exchange,
  earlier: readonly Exchange[],
  { closedAt, restarts, hasRelay, hasStorageFailed, loggedOutAt, adopts }: Circumstances,
): boolean {
  // A relay keeps the reply for the next page, as long as it has somewhere to keep it.
  const outlivesTab = hasRelay && !hasStorageFailed && loggedOutAt === undefined;
  const wasNotKept = hasRelay && hasStorageFailed && closedAt.size > 0;
  // The earlier auth code's copy is cleared only once the write to hanging storage has timed out.
  const timeToKeep = adopts && hasStorageFailed ? STORAGE_WAIT : SPREAD;

  return earlier.every((exchange) => {
    const { call, refused, lost, deliveredAt = Infinity } = exchange;
    if (call.endpoint !== endpoint || call.token !== token || refused || lost) return true;
    // A browser that quits ends the relay's workers too, and either call may be the first.
    const cutsOff = (at: number) =>
      at >= sentAt || (at >= exchange.sentAt && at < deliveredAt + timeToKeep);
    if (restarts.some(cutsOff)) return true;
    // Without storage, the reply was only in memory, and the earlier auth code's copy is still there.
    const isForgotten =
      restarts.some((at) => at >= exchange.sentAt) || (adopts && !call.tab.isOpen());
    if (hasStorageFailed && isForgotten) return true;
    if (hasRelay && wasAbandoned(exchange, earlier, [...closedAt.values()], loggedOutAt))
      return true;
    // A page that logs out and reloads at once cannot hear of a renewal at that same moment elsewhere.
    const isAtLogout = (at: number) => Math.abs(at - (loggedOutAt ?? Infinity)) < SPREAD;
    if (isAtLogout(deliveredAt) && [...closedAt.values()].some(isAtLogout)) return true;
    // A reply is lost too where its tab closes before storing it, and either call may be the first.
    const diedWithTab = (closedAt.get(call.tab) ?? Infinity) < deliveredAt + timeToKeep;
    return !outlivesTab && (diedWithTab || !tab.isOpen() || wasNotKept);
  });
}

/** A relay keeps no reply for an ended session, so it is lost with the tab that waited to revoke it. */
function wasAbandoned(
  { reply, arrivedAt }: Exchange,
  exchanges: readonly Exchange[],
  closings: readonly number[],
  loggedOutAt = Infinity,
): boolean {
  if (wasSent(reply as LifecycleTokens, exchanges)) return false;
  const login = exchanges.find(
    (other) => other.call.endpoint === 'login' && !other.refused && other.arrivedAt! > arrivedAt!,
  );
  const endedAt = Math.min(login?.arrivedAt ?? Infinity, loggedOutAt);
  return closings.some((closedAt) => closedAt > endedAt);
}
