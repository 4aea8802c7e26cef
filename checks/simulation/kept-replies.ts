import type { LifecycleTokens } from '../../projects/authogonal/core/src/services/tokens';
import type { Exchange } from './network';

/** Whether a kept reply is the server's latest renewal, and no tab has sent its access token yet. */
export function awaitsItsUse(
  { accessToken }: LifecycleTokens,
  exchanges: readonly Exchange[],
): boolean {
  const renewals = exchanges.filter(
    ({ call, refused }) => !refused && ['refresh', 'rememberMe'].includes(call.endpoint),
  );
  const latest = renewals.at(-1)?.reply as LifecycleTokens | undefined;
  const wasSent = exchanges.some(({ call }) => call.token === accessToken);
  return latest?.accessToken === accessToken && !wasSent;
}
