import { AuthError, configError, toErrorInfo } from '../errors/auth-error';
import { describeLoginError } from '../errors/login-error';
import { CALL_LIMIT, WAIT_LIMIT } from '../platform/limits';
import type { Cancel } from '../platform/platform';
import type { UserCredentials } from '../services/credentials';
import { plainCopy } from '../services/plain-copy';
import type { UserAuthenticator } from '../services/responses';
import type { Asker } from '../state/event-hub';
import {
  LOGIN_CANCELLED,
  LOGIN_CHALLENGED,
  LOGIN_FAILED,
  LOGIN_REQUESTED,
  LOGIN_SUCCEEDED,
  type ManualLoginActions,
} from '../state/events';
import { timeoutError } from './attempts';
import type { Context } from './context';
import { exchange, type Plan } from './exchange';
import type { Keeper } from './keeper';

/** One login at a time: a later one, or a logout, cancels the one before. */
export interface Login {
  run(credentials: UserCredentials, asker?: Asker): Promise<boolean>;
  /** Also drops an open challenge. */
  cancel(asker?: Asker): void;
  /** Present while a login has its tokens and loads the user. Resolves when that login is over. */
  finishing(): Promise<unknown> | undefined;
}

interface Run {
  readonly askers: Asker[];
  readonly result: Promise<boolean>;
  readonly settle: (signedIn: boolean) => void;
  hasTokens?: boolean;
  storing?: boolean;
}

const CANCELLED = { type: LOGIN_CANCELLED } as const;

export function createLogin<U>(context: Context<U>, keeper: Keeper<U>): Login {
  const { platform, hub } = context;
  let current: Run | undefined;
  let challenged: Plan<U> | undefined;
  let cancelTimer: Cancel | undefined;

  function end(run: Run | undefined, event: ManualLoginActions<U>): void {
    if (!run || current !== run) return;
    current = undefined;
    cancelTimer?.();
    run.settle(event.type === LOGIN_SUCCEEDED);
    hub.emit(event, ...run.askers);
  }

  function limit(run: Run, ms: number): void {
    const error = toErrorInfo(timeoutError(context));
    cancelTimer?.();
    cancelTimer = platform.setTimer(() => end(run, { type: LOGIN_FAILED, error }), ms, true);
  }

  function planFor({ credentialType, credentials }: UserCredentials): Plan<U> {
    if (credentialType === 'challenge') {
      if (challenged && hub.getState().challenge) return challenged;
      throw new AuthError('login-cancelled', 'No login is waiting for an answer.');
    }
    for (const backend of context.backends) {
      const authenticator = backend.authenticators?.[credentialType] as
        UserAuthenticator<U> | undefined;
      if (!authenticator?.authenticate) continue;
      const { remember } = (credentials ?? {}) as { remember?: boolean };
      return {
        backend,
        credentialType,
        remember,
        send: (copy) => authenticator.authenticate(copy),
      };
    }
    throw configError('authenticators', `has nothing for the credential type "${credentialType}"`);
  }

  async function perform(run: Run, credentials: UserCredentials): Promise<void> {
    const plan = planFor(credentials);
    const outcome = await exchange(context, plan, credentials, {
      wanted: () => current === run,
      onTokens(): void {
        run.hasTokens = true;
        limit(run, WAIT_LIMIT);
      },
      settled: () => Promise.resolve(current?.result),
      onStoring(sessionId): void {
        run.storing = true;
        cancelTimer?.();
        keeper.withhold(sessionId);
      },
    });

    if (outcome && 'verify' in outcome) {
      if (current !== run) return;
      challenged = {
        ...plan,
        send: (answer) =>
          outcome.verify((answer as UserCredentials<'challenge'>).credentials.answer),
      };
      return end(run, { type: LOGIN_CHALLENGED, challenge: plainCopy(outcome.challenge) });
    }
    if (outcome) {
      const { id: sessionId, user } = outcome;
      const stands = current === run && context.session()?.id === sessionId;
      keeper.release(
        sessionId,
        stands ? () => end(run, { type: LOGIN_SUCCEEDED, user: user!, sessionId }) : undefined,
      );
    }
    end(run, CANCELLED);
  }

  return {
    run({ credentialType, credentials: secret }, asker): Promise<boolean> {
      const credentials = { credentialType, credentials: plainCopy(secret) } as UserCredentials;
      const requested = { type: LOGIN_REQUESTED, credentialType } as const;
      const answering = credentialType === 'challenge';
      // A second click on "verify" joins the first, since a one-time code works only once.
      if (current && answering && challenged) {
        const { askers, result } = current;
        hub.join(askers, asker, requested);
        return result;
      }

      let settle!: (signedIn: boolean) => void;
      const run: Run = {
        askers: [asker],
        result: new Promise((resolve) => (settle = resolve)),
        settle,
      };
      hub.batch(() => {
        end(current, CANCELLED);
        if (!answering) challenged = undefined;
        current = run;
        // An app's own credential type may wait for the person, as a passkey does.
        limit(run, answering || credentialType === 'password' ? WAIT_LIMIT * 2 : CALL_LIMIT);
        hub.emit(requested, asker);
      });
      perform(run, credentials).catch((error: unknown) =>
        end(run, {
          type: LOGIN_FAILED,
          error: describeLoginError(error, credentials, context.classifyError),
        }),
      );
      return run.result;
    },
    cancel(asker): void {
      challenged = undefined;
      // Other tabs have the session by now, so only a logout can undo it.
      if (current?.storing) return;
      if (current) end(current, CANCELLED);
      else if (hub.getState().challenge) hub.emit(CANCELLED, asker);
    },
    finishing: () => (current?.hasTokens ? current.result : undefined),
  };
}
