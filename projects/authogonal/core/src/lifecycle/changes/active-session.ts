import { type EndCause, ruleFor } from '../../session/end-causes';
import { type Context, storedSession } from '../context/context';

/** Makes the stored session the active one. If that ends the one before, it reports the end. */
export function activateStoredSession<U>(context: Context<U>): void {
  const { tab, store } = context;
  const stored = storedSession(context);
  const hasEnded = tab.activeSession && tab.activeSession.id !== stored?.id;
  if (hasEnded) reportSessionEnd(context, store.record.ended);
  tab.activeSession = stored;
}

/** Keeps the active session and its user on screen, and forgets its tokens. */
export function holdActiveSession<U>({ tab, deadlineTimer }: Context<U>): void {
  const { id, grant, backend, credentialType, remember, owner, user } = tab.activeSession!;
  tab.activeSession = { id, grant, backend, credentialType, remember, owner, user };
  deadlineTimer.cancel();
}

/** For a manager that is disposed of. The session goes on in storage, so no end is reported. */
export function forgetActiveSession<U>({ tab, deadlineTimer }: Context<U>): void {
  tab.activeSession = undefined;
  deadlineTimer.cancel();
}

/** Calls `onSessionEnd`, ahead of the events that follow. With no `cause`, another session has come. */
export function reportSessionEnd<U>(context: Context<U>, cause?: EndCause): void {
  const { onSessionEnd } = context.settings;
  const { reason } = ruleFor(cause);
  context.tab.hasSeenSessionEnd = true;
  if (onSessionEnd && !context.tab.disposed) context.hub.enqueue(() => onSessionEnd({ reason }));
}
