import type { Call } from '../../projects/authogonal/core/src/manager/world.fixture';
import type { VirtualTab } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import { SPREAD, STORAGE_WAIT } from './allowances';
import type { Exchange } from './network';

interface Circumstances {
  readonly closedAt: ReadonlyMap<VirtualTab, number>;
  readonly hasRelay: boolean;
  readonly hasStorageFailed: boolean;
  readonly hasLoggedOut: boolean;
  readonly adopts: boolean;
}

/** Whether a call may spend its token: every earlier call that spent it lost its reply. */
export function maySpend(
  { endpoint, token, tab }: Call,
  earlier: readonly Exchange[],
  { closedAt, hasRelay, hasStorageFailed, hasLoggedOut, adopts }: Circumstances,
): boolean {
  if (endpoint !== 'refresh' && endpoint !== 'rememberMe') return true;
  // A relay keeps the reply for the next page, as long as it has somewhere to keep it.
  const outlivesTab = hasRelay && !hasStorageFailed && !hasLoggedOut;
  const wasNotKept = hasRelay && hasStorageFailed && closedAt.size > 0;
  // The earlier auth code's copy is cleared only once the write to hanging storage has timed out.
  const timeToKeep = adopts && hasStorageFailed ? STORAGE_WAIT : SPREAD;

  return earlier.every(({ call, refused, lost, deliveredAt = Infinity }) => {
    if (call.endpoint !== endpoint || call.token !== token || refused || lost) return true;
    // A reply is lost too where its tab closes before storing it, and either call may be the first.
    const diedWithTab = (closedAt.get(call.tab) ?? Infinity) < deliveredAt + timeToKeep;
    return !outlivesTab && (diedWithTab || !tab.isOpen() || wasNotKept);
  });
}
