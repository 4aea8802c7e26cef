import type { AuthErrorInfo } from '../errors/auth-error';
import { newId } from '../platform/clock';
import { isFresher, type Session, userFields } from '../session/session';
import type { Asker } from '../state/event-hub';
import {
  LOGOUT_REQUESTED,
  LOGOUT_SUCCEEDED,
  REFRESH_FAILED,
  REFRESH_REQUESTED,
  REFRESH_SUCCEEDED,
  SILENT_LOGIN_FAILED,
  SILENT_LOGIN_REQUESTED,
  SILENT_LOGIN_SUCCEEDED,
  type SilentLoginActions,
} from '../state/events';
import { type Attempt, type Attempts, createAttempts } from './attempts';
import type { Context } from './context';
import { climb } from './ladder';
import { discoverCookieSession, mayContinue, verify } from './restore';
import { createScheduler } from './scheduler';

/** Keeps the state true to the vault, and the session alive. */
export interface Keeper<U> {
  /** Start-up, and every later check of the user. */
  readonly restorer: Attempts<U>;
  readonly refresher: Attempts<U>;
  /** The session that the state describes. Requests use this, so they never run ahead of the page. */
  shown(): Session<U> | undefined;
  /** When the shown session is next renewed, or ends if it cannot be. */
  dueAt(): number;
  /** Reports what changed in the vault. `announce` reports a login or logout made in this tab. */
  reconcile(announce?: () => void): void;
  /** Keeps quiet about a session that a login is still storing. */
  withhold(sessionId: string): void;
  /** Ends that, and reconciles. */
  release(sessionId: string, announce?: () => void): void;
  wake(): void;
  stop(): void;
}

const EXPIRED: AuthErrorInfo = { code: 'session-expired', message: 'Your session has expired.' };

/** `resume` finishes a login begun on an earlier page, before start-up looks at what is stored. */
export function createKeeper<U>(context: Context<U>, resume: () => Promise<unknown>): Keeper<U> {
  const { platform, hub, vault } = context;
  let shown: Session<U> | undefined;
  let withheld: string | undefined;
  let resuming: Promise<unknown> | undefined;
  let stopped = false;
  let warned = false;

  const signedIn = (): boolean => hub.getState().status === 'authenticated';
  const succeeded = (user: U, sessionId: string): SilentLoginActions<U> => ({
    type: SILENT_LOGIN_SUCCEEDED,
    user,
    sessionId,
  });

  function warnUnclear(): void {
    if (!warned)
      console.warn(
        'Authogonal: a service threw an error with no status. Keep the status, or throw AuthRejection.',
      );
    warned = true;
  }

  const restorer = createAttempts(context, warnUnclear, {
    requested: { type: SILENT_LOGIN_REQUESTED },
    failed: (error) => ({ type: SILENT_LOGIN_FAILED, error }),
    task: restore,
  });

  const refresher = createAttempts(context, warnUnclear, {
    requested: { type: REFRESH_REQUESTED },
    failed: (error) => ({ type: REFRESH_FAILED, error }),
    async task(attempt: Attempt): Promise<void> {
      const stale = shown!;
      await climb(context, stale, attempt);
      // Reconciling has reported it, unless the new token was over as soon as it came.
      if (attempt.awaited() && context.session()?.id === stale.id) {
        refresher.finish({ type: REFRESH_SUCCEEDED });
        schedule();
      }
    },
  });

  const { schedule, dueAt } = createScheduler(context, refresher, () => shown);

  async function restore(attempt: Attempt): Promise<void> {
    await (resuming ??= resume().catch(console.error));
    await vault.sync();
    await discoverCookieSession(context, attempt);
    reconcile();
    if (!attempt.awaited()) return;
    const session = shown;
    if (!session) return restorer.finish({ type: SILENT_LOGIN_FAILED, error: null });

    if (
      context.instantStart &&
      !signedIn() &&
      session.user !== undefined &&
      mayContinue(context, session)
    ) {
      const { user } = session;
      return hub.batch(() => {
        restorer.finish(succeeded(user, session.id));
        void restorer.run();
        schedule();
      });
    }

    const user = await verify(context, session, attempt);
    // A slow answer still counts, unless a later attempt has had its own.
    const wanted = attempt.awaited() || restorer.outage();
    const latest = context.session();
    if (user === undefined || !wanted || latest?.id !== session.id) return;
    const fields = userFields(user, context.backendOf(latest));
    // A login outside the app has given the cookie to someone else.
    if (latest.owner && fields.owner && latest.owner !== fields.owner) {
      return void (await vault.replace({ ...latest, ...fields, id: newId(platform) }));
    }
    vault.keepUser(fields, !!context.instantStart || latest.owner !== fields.owner);
    restorer.finish(succeeded(user, session.id));
    schedule();
  }

  function reconcile(announce?: () => void): void {
    const session = context.session();
    if (stopped || (session && session.id === withheld)) return;
    const previous = shown;
    shown = session;

    hub.batch(() => {
      if (announce ?? session?.id !== previous?.id) {
        changeSession(previous, announce);
      } else if (session && previous && isFresher(session, previous, platform.now())) {
        if (signedIn()) refresher.finish({ type: REFRESH_SUCCEEDED });
        else restorer.hurry();
      }
      schedule();
    });
  }

  function changeSession(previous: Session<U> | undefined, announce?: () => void): void {
    const startingUp = hub.getState().status === 'unknown';
    // Start-up reports the first session itself.
    if (
      !announce &&
      (startingUp ? !restorer.running() || !previous : !previous && restorer.running())
    )
      return;

    const { ended = 'replaced' } = vault.record();
    if (ended === 'expired') {
      if (signedIn()) refresher.finish({ type: REFRESH_FAILED, error: EXPIRED });
      else restorer.finish({ type: SILENT_LOGIN_FAILED, error: EXPIRED });
    }
    refresher.abandon({ type: REFRESH_FAILED, error: null });

    if (announce) {
      announce();
    } else if (shown?.user !== undefined) {
      restorer.finish(succeeded(shown.user, shown.id));
    } else if (previous && ended !== 'expired') {
      const reason = ended === 'user' || ended === 'idle' ? ended : 'replaced';
      hub.emit({ type: LOGOUT_REQUESTED, reason });
      hub.emit({ type: LOGOUT_SUCCEEDED, reason });
    }

    closeRestorer();
    if (shown && !signedIn()) void restorer.run();
  }

  /** Gives whoever waits on start-up an answer that leaves the state as it is. */
  function closeRestorer(): void {
    const { user, sessionId } = hub.getState();
    restorer.abandon(
      sessionId ? succeeded(user!, sessionId) : { type: SILENT_LOGIN_FAILED, error: null },
    );
  }

  const unlessStopped = (attempts: Attempts<U>): Attempts<U> => ({
    ...attempts,
    run: (asker?: Asker) => (stopped ? Promise.resolve() : attempts.run(asker)),
  });

  return {
    restorer: unlessStopped(restorer),
    refresher: unlessStopped(refresher),
    shown: () => shown,
    dueAt,
    reconcile,
    withhold: (sessionId) => void (withheld = sessionId),
    release(sessionId, announce): void {
      if (withheld === sessionId) withheld = undefined;
      reconcile(announce);
    },
    wake(): void {
      restorer.hurry();
      refresher.hurry();
      void vault.sync();
    },
    stop(): void {
      stopped = true;
      shown = undefined;
      schedule();
      refresher.abandon({ type: REFRESH_FAILED, error: null });
      closeRestorer();
    },
  };
}
