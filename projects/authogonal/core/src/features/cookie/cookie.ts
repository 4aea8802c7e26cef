import { type Context, storedSession } from '../../login/context';
import type { Logout } from '../../logouts/logout';
import { isLogout } from '../../record/record';
import type { Session } from '../../record/session';
import type { Backend } from '../../services/backend';
import type { DomainMark } from './domain-mark';
import { type CookieMarks, NEWS, OVER, UNKNOWN } from './marks';

/** What the functions of this folder work with: one back end's cookie, as one tab knows it. */
export interface Cookie<U> {
  readonly context: Context<U>;
  readonly backend: Backend<U>;
  readonly marks: CookieMarks;
  /** Present with `cookieDomain`. */
  readonly domain: DomainMark | undefined;
  /** `sign-in.ts`: present while a sign-in holds the lock. Whether nothing has marked the cookie since. */
  isSignInUndisturbed?: () => boolean;
  /** `logout.ts`: the latest logout. */
  latest?: {
    readonly logout: Logout<U>;
    /** The record's, when it began. */
    readonly epoch: number;
    /** Present once a try has failed: whether the cookie is still the one that it failed for. */
    isStillFailing?: () => boolean;
  };
  /** `doubt.ts`: present until the next settling has had its wait, so that many requests share it. */
  settling?: Promise<void>;
  /** `doubt.ts`: whether that settling must wait for open requests. */
  hasLateReplies?: boolean;
}

/** The stored session, if it lives in this cookie. */
export function sessionIn<U>({ context, backend }: Cookie<U>): Session<U> | undefined {
  const session = storedSession(context);
  return session?.backend === backend.name ? session : undefined;
}

/** Says whose the cookie is: the stored session's, or with `NEWS`, perhaps no longer. */
export function markHolder<U>(cookie: Cookie<U>, id?: typeof NEWS): void {
  const session = sessionIn(cookie);
  const { epoch } = cookie.context.store.record;
  if (session) cookie.marks.holder = { id: id ?? session.id, remember: session.remember, epoch };
}

/** Notes that the server must hear of a logout. That survives a reload. */
export function oweLogout<U>(cookie: Cookie<U>): void {
  // A session in the cookie has replaced whatever the logout was for.
  if (sessionIn(cookie)) return;
  cookie.marks.isLogoutOwed = true;
  cookie.marks.holder = { id: OVER, remember: true };
}

/** A session in the cookie makes an owed logout pointless. If its call has left, the cookie is in doubt. */
export function dropLogout<U>(cookie: Cookie<U>): void {
  const { marks } = cookie;
  const session = sessionIn(cookie);
  if (!session) return;
  marks.isLogoutOwed = false;
  if (marks.holder?.id === OVER) marks.markUnknown(session.remember);
}

/** Whether the cookie is known to be this session's. */
export function isHeldBy<U>({ context, marks }: Cookie<U>, sessionId: string): boolean {
  // There is no holder for a session of an earlier release, or after another tab's logout.
  const { holder } = marks;
  return holder ? holder.id === sessionId : !context.store.isBehind;
}

/** Whether the cookie is known to be nobody's, or nothing could make it so. */
export function isVacant<U>(cookie: Cookie<U>): boolean {
  return !mayHoldUnseenLogin(cookie) && !(cookie.backend.revoke && needsLogout(cookie));
}

/** Whether a logout call is owed, or a logout has ended the cookie's session and has yet to say so. */
export function needsLogout<U>(cookie: Cookie<U>): boolean {
  const { context, marks } = cookie;
  if (marks.isLogoutOwed) return true;
  return isLogout(context.store.record) && !!marks.holder?.epoch && !mayHoldUnseenLogin(cookie);
}

/** Whether the last word on the cookie is another app's, and this app has yet to ask who is in it. */
export function hasDomainNews<U>({ marks }: Cookie<U>): boolean {
  const { holder } = marks;
  return holder?.id === NEWS && !holder.epoch;
}

/** Whether a login may have set the cookie, and no record of it has reached this tab. */
export function mayHoldUnseenLogin<U>({ context, marks }: Cookie<U>): boolean {
  const { id, epoch = 0 } = marks.holder ?? {};
  return id === UNKNOWN || (id === NEWS && !epoch) || epoch > context.store.record.epoch;
}
