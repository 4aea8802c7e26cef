import { type Context, deadlinesOf, isSignedIn } from '../context/context';

/** Sets the timer for the active session's next renewal, or clears it where none is due. */
export function scheduleDeadline<U>(context: Context<U>): void {
  const { platform, renewal, deadlineTimer } = context;
  const session = context.tab.activeSession;
  deadlineTimer.cancel();
  if (!session || !mayRenew(context) || renewal.isRunning) return;
  const dueAt = deadlinesOf(context, session).renewAt;
  if (dueAt === Infinity) return;

  const renewIfDue = (): void => {
    // A very long timer fires early, and the clock may have been set back.
    if (platform.now() < dueAt) scheduleDeadline(context);
    else if (mayRenew(context)) void renewal.run();
  };
  deadlineTimer.set(renewIfDue, Math.max(0, dueAt - platform.now()));
}

/** After a failure, the renewal's own back-off says when to try again. */
function mayRenew<U>(context: Context<U>): boolean {
  return isSignedIn(context) && !context.renewal.error;
}
