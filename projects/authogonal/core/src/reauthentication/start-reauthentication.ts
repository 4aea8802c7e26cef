import { advice } from '../errors/advice';
import { configError } from '../errors/auth-error';
import { reconcile } from '../lifecycle/changes/reconcile';
import type { AccessManager } from '../manager/access-manager';
import type { Engine } from '../manager/engine';
import { internalsOf } from '../manager/internals';
import { Reauthenticator } from './reauthenticator';

/** Why the app should show a login dialog: the session has expired, or an action needs a new login. */
export interface ReauthenticationRequest {
  readonly reason: 'expired' | 'step-up';
}

/** How an app takes part in re-authentication. */
export interface ReauthenticationOptions {
  /** Whether the open page is worth keeping through an expiry. Default: every page is. */
  readonly isGuardedPageOpen?: () => boolean;
  /** Called when the dialog should open, and with null when it should close. */
  readonly onRequest?: (request: ReauthenticationRequest | null) => void;
}

/** Has the person sign in again, on the page that they are on. */
export interface Reauthentication {
  /** Show a login dialog while this is set. */
  request(): ReauthenticationRequest | null;
  /** Before a sensitive action: true once the same user has logged in again, in any tab. */
  ask(): Promise<boolean>;
  /** Closes the request. An expired session then ends, and a live one goes on. */
  cancel(): void;
  /** Turns re-authentication off in this tab. */
  stop(): void;
}

/**
 * Keeps an expired session on screen, with its requests waiting, until the same user has signed in
 * again. It also answers RFC 9470 step-up challenges. Users need an id or a name that tells them apart.
 */
export function startReauthentication<U, R>(
  manager: AccessManager<U, R>,
  options: ReauthenticationOptions = {},
): Reauthentication {
  const { context } = internalsOf(manager);
  if (!context)
    throw configError('startReauthentication()', advice('is provideReauthentication() in Angular'));
  return reauthenticate({ context }, options);
}

export function reauthenticate<U>(
  engine: Pick<Engine<U>, 'context'>,
  { isGuardedPageOpen = (): boolean => true, onRequest }: ReauthenticationOptions = {},
): Reauthentication {
  const context = engine.context();
  const { tab, hub, platform } = context;
  if (tab.reauthentication)
    throw configError('re-authentication', advice('is already on: start it only once'));
  let request: ReauthenticationRequest | null = null;

  const reauthenticator = new Reauthenticator(context, {
    isGuardedPageOpen(): boolean {
      try {
        return isGuardedPageOpen();
      } catch (error) {
        console.error(error);
        return false;
      }
    },
    onReason(reason): void {
      const next = reason ? { reason } : null;
      request = next;
      hub.enqueue(() => onRequest?.(next));
    },
  });
  tab.reauthentication = reauthenticator;
  const stopWaking = platform.onWake(() => reauthenticator.cancelIfOverdue());

  return {
    request: () => request,
    ask: () => reauthenticator.stepUp(''),
    cancel: () => reauthenticator.cancel(),
    stop(): void {
      if (tab.reauthentication !== reauthenticator) return;
      tab.reauthentication = undefined;
      stopWaking();
      reauthenticator.stop();
      reconcile(context);
    },
  };
}
