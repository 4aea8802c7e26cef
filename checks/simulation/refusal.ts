import type { ModelServer } from '../../projects/authogonal/core/src/manager/model-server.fixture';
import { WAIT_LIMIT } from '../../projects/authogonal/core/src/platform/limits';
import type { LifecycleTokens } from '../../projects/authogonal/core/src/services/tokens';
import type { Exchange } from './network';

/**
 * Whether the auth server has refused a token of this login, or of one that may have been stored after
 * it: a frozen tab can hear of a later session's end before it hears of that session.
 */
export function hasRefusal(
  exchanges: readonly Exchange[],
  server: ModelServer,
  login: number | 'any',
): boolean {
  const loginOf = (token = ''): number =>
    server.families.indexOf(server.issued.get(token)?.family as never);

  function counts(refusedLogin: number): boolean {
    if (login === 'any' || refusedLogin >= login) return true;
    // Of two logins under way at once, either may be stored last.
    const issue = exchanges.find(
      ({ reply }) => loginOf((reply as LifecycleTokens | undefined)?.accessToken) === login,
    );
    const firstUse = exchanges.find(({ call }) => loginOf(call.token) === refusedLogin);
    if (refusedLogin < 0 || !issue || !firstUse) return false;
    // A login is stored only once its call for the user has been answered, or given up.
    const endedAt = firstUse.deliveredAt ?? firstUse.arrivedAt + WAIT_LIMIT;
    return endedAt >= issue.arrivedAt;
  }

  return exchanges.some(({ call, refused }) => {
    const speaksForServer = !['api', 'login', 'logout'].includes(call.endpoint);
    return refused && speaksForServer && counts(loginOf(call.token));
  });
}
