import type { NextStep } from '../../logouts/decide-logout';
import type { Logout, LogoutTry } from '../../logouts/logout';
import { newId } from '../../platform/clock';
import type { LogoutInfo } from '../../services/services';
import { type Cookie, dropLogout, hasDomainNews, oweLogout, sessionIn } from './cookie';
import { followDomain } from './follow-domain';
import { OVER } from './marks';

/** The logout of whatever the cookie holds. One that is unfinished goes on, so that retries never multiply. */
export function logoutOf<U>(cookie: Cookie<U>, reason: LogoutInfo['reason'] = 'user'): Logout<U> {
  const { context, backend, marks, latest } = cookie;
  const { epoch } = context.store.record;
  const isOwed = marks.isLogoutOwed;
  if (isOwed && latest?.epoch === epoch && latest.isStillFailing?.() !== false)
    return latest.logout;

  const id = newId(context.platform);
  const unknown = {
    id,
    grant: id,
    backend: backend.name,
    credentialType: 'cookie',
    remember: true,
  };
  const logout = context.logouts.add(unknown, reason)!;
  logout.isMarked = true;
  cookie.latest = { logout, epoch };
  if (!isOwed || marks.holder?.id !== OVER) oweLogout(cookie);
  return logout;
}

/** Chooses the moment of a logout call, since its reply clears whichever cookie is there by then. */
export async function sendLogout<U>(cookie: Cookie<U>, oneTry: LogoutTry<U>): Promise<NextStep> {
  const { context, backend, marks } = cookie;
  const { store, requests } = context;
  const { logout, isFirst, isUrgent } = oneTry;
  logout.isMarked = true;
  if (isFirst && logout !== cookie.latest?.logout && !sessionIn(cookie)) {
    // Only the person's own logout ends a login that another app has made since.
    if (logout.reason !== 'user') followDomain(cookie);
    if (logout.reason !== 'user' && hasDomainNews(cookie)) return 'stop';
    cookie.latest = { logout, epoch: store.record.epoch };
    oweLogout(cookie);
  }
  const isDue = (): boolean => logout === cookie.latest?.logout && marks.isLogoutOwed;
  if (!backend.revoke || !isDue()) return 'stop';

  if (isUrgent) {
    const sending = sendOnce(cookie, oneTry);
    // The reply must come before the next login sets a cookie.
    void store.exclusive(() => sending);
    const step = await sending;
    if (step) return step;
  }

  return requests.limitWaits(async (waitWhile) => {
    let step: NextStep | undefined;
    while (!step) {
      const isUnchanged = marks.watch();
      step = await store.exclusive(async () => {
        // A sign-up or the like may have set the cookie anew, or be about to.
        await waitWhile(async () => isDue() && !sessionIn(cookie) && requests.wereJustOpen());
        followDomain(cookie);
        dropLogout(cookie);
        if (!isDue()) return 'stop';
        // A sign-in in any tab marks the cookie as it asks for the lock. So this goes behind it.
        return isUnchanged() ? sendOnce(cookie, oneTry) : undefined;
      });
    }
    return step;
  });
}

/** Gives nothing if a late reply came meanwhile, which may have set the cookie again. */
async function sendOnce<U>(
  cookie: Cookie<U>,
  { send }: LogoutTry<U>,
): Promise<NextStep | undefined> {
  const { marks, domain, latest } = cookie;
  const isUnchanged = marks.watch();
  const step = await send();
  if (step !== 'stop') {
    if (latest) latest.isStillFailing = isUnchanged;
    return step;
  }

  followDomain(cookie);
  const isOver = marks.holder?.id === OVER;
  if (isOver && !isUnchanged()) return undefined;
  marks.isLogoutOwed = false;
  if (cookie.latest === latest) cookie.latest = undefined;
  if (!isOver) return step;
  marks.holder = undefined;
  domain?.tell('remembered');
  return step;
}
