import { REFRESH_FAILED } from '../state/events';
import { type Context, isSignedIn } from './context';

/** Since when a person who looks signed in has had no token that works. Infinity while one does. */
export function unusableSince<U>(context: Context<U>): number {
  const { shown, refusedGrant, suspectedGrant } = context.tab;
  if (!shown || !isSignedIn(context)) return Infinity;
  const isDistrusted = shown.grant === refusedGrant || shown.grant === suspectedGrant;
  if (isDistrusted || !shown.access) return -Infinity;
  return shown.access.expiresAt ?? Infinity;
}

/** With the status now `unavailable`, the session is back where start-up would have left it. */
export function startOver<U>({ tab, renewal, restore }: Context<U>): void {
  tab.givenUpGrant = tab.shown?.grant;
  renewal.abandon({ type: REFRESH_FAILED, error: null });
  void restore.run();
}
