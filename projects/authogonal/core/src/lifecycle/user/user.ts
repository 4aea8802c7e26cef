import { newId } from '../../platform/clock';
import { hasUserAtHand } from '../../services/backend';
import { areKnownToDiffer, ownerOf } from '../../services/owner';
import type { LoadedUser } from '../../services/service-caller';
import { type Session, tokensOf } from '../../session/session';
import { stampUser } from '../../session/user-part';
import { startSession } from '../changes/end-session';
import { backendOf, type Context, storedSession } from '../context/context';

/** A loaded user, with the session as it was when the question left. */
export interface UserAnswer<U> extends LoadedUser<U> {
  readonly askedWith: Session<U>;
  readonly askedAt: number;
}

export async function askForUser<U>(
  context: Context<U>,
  session: Session<U>,
): Promise<UserAnswer<U>> {
  const askedAt = context.platform.now();
  const loaded = await context.services.loadUser(backendOf(context, session), tokensOf(session));
  return { ...loaded, askedWith: session, askedAt };
}

/** Makes a loaded user the session's in every tab, unless a later word on that user has come since. */
export async function keepUser<U>(context: Context<U>, answer: UserAnswer<U>): Promise<void> {
  const { platform } = context;
  const { user, askedWith, askedAt } = answer;
  const session = storedSession(context);
  if (session?.id !== askedWith.id) return;

  if (backendOf(context, session).cookieSession && areKnownToDiffer(session.owner, ownerOf(user))) {
    // A login outside the app has given the cookie to someone else.
    const userPart = stampUser(user, session, askedAt, platform);
    await startSession(context, { ...session, ...userPart, id: newId(platform) });
    return;
  }
  const { userStamp = 0 } = session;
  const isOvertaken = userStamp !== askedWith.userStamp && userStamp >= askedAt;
  if (!isOvertaken || session.user === undefined) setUser(context, session, user, askedAt);
}

export function setUser<U>(context: Context<U>, session: Session<U>, user: U, time: number): void {
  const part = stampUser(user, session, time, context.platform);
  context.store.setUser(part, !!context.settings.instantStart || part.owner !== session.owner);
}

/** A user who is read from claims or from a reply changes with the tokens. */
export async function followTokens<U>(context: Context<U>): Promise<void> {
  const session = storedSession(context);
  if (!session || !hasUserAtHand(backendOf(context, session), tokensOf(session))) return;
  // New tokens that name no user leave the last one.
  const answer = await askForUser(context, session).catch(() => undefined);
  if (answer) await keepUser(context, answer);
}
