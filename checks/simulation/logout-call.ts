import type {
  Family,
  ModelServer,
} from '../../projects/authogonal/core/src/manager/model-server.fixture';
import type { Network } from './network';
import type { Schedule } from './schedule';

/** Whether nothing of a login works at the server any more. */
export function isOver(family: Family, server: ModelServer, { backend }: Schedule): boolean {
  const renews = ['tokens', 'refresh-cookie'].includes(backend);
  return family.revoked || !server.hasLive(family, renews ? 'refresh' : 'access');
}

/** A logout call needs the newest tokens, and gives up on a server that answers oddly. */
export function mayGoUnheard(
  { at, family }: { at: number; family: Family },
  server: ModelServer,
  { exchanges, doubts }: Network,
  hasCookie: boolean,
): boolean {
  const lostReply = exchanges.some(({ call, lost }) => lost && call.endpoint !== 'api');
  const lateLogin = exchanges.some(
    ({ call, deliveredAt = 0 }) => call.endpoint === 'login' && deliveredAt > at - 60_000,
  );
  const sharedCookie = hasCookie && (lateLogin || server.families.at(-1) !== family);
  // It renews once, so a server that refuses the new token as well has the last word.
  const refusedTokens = exchanges
    .filter(({ call, refused }) => refused && call.endpoint === 'logout')
    .map(({ call }) => call.token ?? '')
    .filter((token) => server.issued.get(token)?.family === family);
  return new Set(refusedTokens).size > 1 || lostReply || sharedCookie || doubts >= 5;
}
