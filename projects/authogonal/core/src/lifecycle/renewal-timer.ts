import { renewalDueAt } from '../session/renewal-tokens';
import { backendOf, type Context, isSignedIn } from './context';

/** Sets the timer that renews ahead of expiry, or clears it where there is nothing to renew. */
export function scheduleRenewal<U>(context: Context<U>): void {
  const { platform, renewal, renewalTimer } = context;
  const session = context.tab.shown;
  renewalTimer.cancel();
  if (!session || !mayRenew(context) || renewal.isRunning) return;
  const dueAt = renewalDueAt(session, backendOf(context, session));
  if (dueAt === Infinity) return;

  const renewIfDue = (): void => {
    // A very long timer fires early, and the clock may have been set back.
    if (platform.now() < dueAt) scheduleRenewal(context);
    else if (mayRenew(context)) void renewal.run();
  };
  renewalTimer.set(renewIfDue, Math.max(0, dueAt - platform.now()));
}

/** After a failure, the renewal's own back-off says when to try again. */
function mayRenew<U>(context: Context<U>): boolean {
  return isSignedIn(context) && !context.renewal.error;
}
