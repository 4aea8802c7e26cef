import {
  ɵadvice as advice,
  ɵareKnownToDiffer as areKnownToDiffer,
  ɵconfigError as configError,
  ɵownerOf as ownerOf,
} from 'authogonal/core';
import type { RestBackendOptions } from '../config/options';
import { isPage } from '../replies/body';
import { complains } from '../replies/complains';
import { judge, type Reply } from '../replies/reply';
import type { UserEndpoint } from './users';

/** A login's reply. Where that left the outcome open, `holder` is who the cookie then belonged to. */
export interface Attempt<U> {
  readonly reply: Reply;
  readonly holder?: { user: U } | null;
}

/**
 * A server that takes a form redirects to pages, which may be missing or on an origin that the app
 * cannot read. So those redirects are not followed, unless `challenge` has to see where they lead.
 */
export function redirectMode<U>(options: RestBackendOptions<U>): RequestRedirect {
  const { cookie, login, challenge } = options;
  const takesForm = typeof login === 'object' && login.encoding === 'form';
  return cookie === 'session' && takesForm && !challenge ? 'manual' : 'follow';
}

/** Whether a reply could follow a right password as well as a wrong one, or one that was never read. */
export function leavesOutcomeOpen(reply: Reply): boolean {
  if (reply.rejected) return false;
  if (reply.redirected || reply.status === 409) return true;
  const isInconclusive = judge(reply, { endpoint: 'login' }) === 'inconclusive';
  return reply.ok && isInconclusive && (isPage(reply.body) || complains(reply.body));
}

/**
 * Sends a login to a server with cookie sessions, and has `user` settle an open outcome. That proves
 * nothing while an earlier session lives: a wrong password would sign in as the last user.
 *
 * @param isForAnother Whether a reply says yes to a login that was not this user's. Some servers,
 *   such as Devise, say yes to any login while a session lives, and keep that session.
 */
export async function attemptCookieLogin<U>(
  send: () => Promise<Reply>,
  isOpen: (reply: Reply) => boolean,
  users: UserEndpoint<U>,
  endSession: (() => Promise<void>) | undefined,
  isForAnother?: (reply: Reply, user: U) => boolean,
): Promise<Attempt<U>> {
  // Asked anew, since another app or a server page may have set the cookie. Undefined is unknown.
  const earlier = await users.cookieHolder().catch(() => undefined);
  const attempt = async (): Promise<Attempt<U>> => {
    const reply = await send();
    return isOpen(reply) ? { reply, holder: await users.cookieHolder() } : { reply };
  };

  let first = await attempt();
  if (earlier && first.holder === undefined && isForAnother?.(first.reply, earlier.user)) {
    const holder = await users.cookieHolder();
    if (holder && isForAnother(first.reply, holder.user)) first = { ...first, holder };
  }
  const startedClean = earlier === null && first.reply.status !== 409;
  if (!first.holder || startedClean || areTwoPeople(earlier?.user, first.holder.user)) return first;

  await endSession?.();
  if (!endSession || (await users.cookieHolder())) {
    throw configError(
      'restBackend.logout',
      advice(
        'must end the session. The cookie still holds an earlier session, so the login reply does not show whether the password was right. Give restBackend a logout endpoint that ends the session',
      ),
    );
  }
  return attempt();
}

function areTwoPeople(one: unknown, other: unknown): boolean {
  return areKnownToDiffer(ownerOf(one), ownerOf(other));
}
