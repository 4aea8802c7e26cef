import type { LifecycleTokens } from '../../projects/authogonal/core/src/services/tokens';
import type { Exchange } from './network';

/** Whether a kept reply is the server's latest renewal, and no tab has sent its access token yet. */
export function awaitsItsUse(tokens: LifecycleTokens, exchanges: readonly Exchange[]): boolean {
  const renewals = exchanges.filter(
    ({ call, refused }) => !refused && ['refresh', 'rememberMe'].includes(call.endpoint),
  );
  const latest = renewals.at(-1)?.reply as LifecycleTokens | undefined;
  return latest?.accessToken === tokens.accessToken && !wasSent(tokens, exchanges);
}

export function wasSent({ accessToken }: LifecycleTokens, exchanges: readonly Exchange[]): boolean {
  return exchanges.some(({ call }) => call.token === accessToken);
}
