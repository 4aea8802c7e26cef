import { AuthError, AuthRejection, configError } from '../errors/auth-error';
import { CALL_LIMIT, WAIT_LIMIT, within } from '../platform/clock';
import type { Cancel } from '../platform/platform';
import type { Backend } from '../services/backend';
import type { CredentialType, UserCredentials } from '../services/credentials';
import type { Eventual } from '../services/eventual';
import { plainCopy } from '../services/plain-copy';
import type {
  AuthenticatorResponse,
  ChallengeResponse,
  UserAuthenticator,
} from '../services/responses';
import { readUser } from '../services/service-caller';
import type { LifecycleTokens } from '../services/services';
import { createSession, type Session, tokensOf } from '../session/session';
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
import type { Keeper } from './keeper';
import { describeLoginError } from './login-error';
import { revoke } from './revoke';

/** One login at a time: a later one, or a logout, cancels the one before. */
export interface Login {
  run(credentials: UserCredentials, asker?: Asker): Promise<boolean>;
  /** Also drops an open challenge. */
  cancel(asker?: Asker): void;
  /** Present while a login has its tokens and loads the user. Resolves when that login is over. */
  finishing(): Promise<unknown> | undefined;
}

/** How to log in. An answer to a challenge carries on the plan of the login that was challenged. */
interface Plan<U> {
  readonly backend: Backend<U>;
  readonly credentialType: string;
  readonly remember: boolean | undefined;
  readonly send: (
    credentials: UserCredentials,
  ) => Eventual<AuthenticatorResponse<U> | LifecycleTokens>;
}

interface Run {
  readonly asker: Asker;
  readonly result: Promise<boolean>;
  readonly settle: (signedIn: boolean) => void;
  cancelTimer?: Cancel;
  hasTokens?: boolean;
}

export function createLogin<U>(context: Context<U>, keeper: Keeper<U>): Login {
  const { platform, hub, vault, services } = context;
  let current: Run | undefined;
  let challenged: Plan<U> | undefined;

  function end(run: Run, event: ManualLoginActions<U>): void {
    if (current !== run) return;
    current = undefined;
    run.cancelTimer?.();
    run.settle(event.type === LOGIN_SUCCEEDED);
    hub.emit(event, run.asker);
  }

  function limit(run: Run, ms: number): void {
    run.cancelTimer?.();
    const { code, message } = timeoutError(context);
    const expire = (): void => end(run, { type: LOGIN_FAILED, error: { code, message } });
    run.cancelTimer = platform.setTimer(expire, ms, true);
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
    await vault.sync();
    const { epoch } = vault.record();
    const wanted = (): boolean => {
      const now = vault.record();
      const loggedOut = now.epoch !== epoch && (now.ended === 'user' || now.ended === 'idle');
      return current === run && !loggedOut;
    };

    const task = (): Promise<ManualLoginActions<U> | undefined> =>
      wanted() ? exchange(run, plan, credentials, wanted) : Promise.resolve(undefined);
    // Calls that change a cookie take turns, so that a late renewal cannot overwrite the new one.
    const event = await (plan.backend.cookie
      ? vault.exclusive(() => within(platform, CALL_LIMIT, task()))
      : task());

    keeper.withhold(undefined);
    if (event?.type !== LOGIN_SUCCEEDED) end(run, event ?? { type: LOGIN_CANCELLED });
    else if (current === run && context.session()?.id === event.sessionId)
      keeper.reconcile(() => end(run, event));
    else end(run, { type: LOGIN_CANCELLED });
    keeper.reconcile();
  }

  /** Resolves with the event to report, or undefined where the login is no longer wanted. */
  async function exchange(
    run: Run,
    plan: Plan<U>,
    credentials: UserCredentials,
    wanted: () => boolean,
  ): Promise<ManualLoginActions<U> | undefined> {
    const { backend } = plan;
    const response = toResponse(await services.call(backend, () => plan.send(credentials)));
    if (response.authOutcome === 'error') throw new AuthRejection(response.message);
    if (response.authOutcome === 'challenge')
      return wanted() ? challenge(plan, response) : undefined;

    const remember = !!(plan.remember ?? response.tokens?.rememberMeToken);
    const session = createSession(
      plan.credentialType,
      remember,
      response.tokens,
      backend,
      platform,
    );
    try {
      if (!wanted()) return undefined;
      run.hasTokens = true;
      limit(run, WAIT_LIMIT);
      const user =
        response.user === undefined
          ? await services.loadUser(backend, tokensOf(session))
          : readUser(response.user);
      await vault.sync();
      if (!wanted()) return undefined;
      run.cancelTimer?.();
      keeper.withhold(session.id);
      for (const old of await vault.replace({ ...session, user }))
        void revoke(context, old, 'replaced');
      return { type: LOGIN_SUCCEEDED, user, sessionId: session.id };
    } finally {
      if (context.session()?.id !== session.id) await discard(session, backend);
    }
  }

  function challenge(plan: Plan<U>, response: ChallengeResponse<U>): ManualLoginActions<U> {
    challenged = {
      ...plan,
      send: (answer) =>
        response.verify((answer as UserCredentials<'challenge'>).credentials.answer),
    };
    return { type: LOGIN_CHALLENGED, challenge: plainCopy(response.challenge) };
  }

  async function discard(session: Session<U>, backend: Backend<U>): Promise<void> {
    if (!backend.cookie) return void revoke(context, session, 'discarded');
    // The server has overwritten the cookie, so a session that lived in it is gone either way.
    const other = context.session();
    if (!other || other.backend === backend.name) await vault.replace('replaced');
    await revoke(context, session, 'discarded', true);
  }

  return {
    run({ credentialType, credentials: secret }, asker): Promise<boolean> {
      const credentials = { credentialType, credentials: plainCopy(secret) } as UserCredentials;
      const previous = current;
      // A second click on "verify" must not cancel the challenge that the first is answering.
      if (previous && credentialType === 'challenge' && challenged) {
        hub.repeat({ type: LOGIN_CANCELLED }, asker === previous.asker ? undefined : asker);
        return previous.result;
      }

      let settle!: (signedIn: boolean) => void;
      const run: Run = { asker, result: new Promise((resolve) => (settle = resolve)), settle };
      hub.batch(() => {
        if (previous) end(previous, { type: LOGIN_CANCELLED });
        if (credentialType !== 'challenge') challenged = undefined;
        current = run;
        limit(run, limitFor(credentialType));
        hub.emit({ type: LOGIN_REQUESTED, credentialType }, asker);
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
      if (current) end(current, { type: LOGIN_CANCELLED });
      else if (hub.getState().challenge) hub.emit({ type: LOGIN_CANCELLED }, asker);
    },
    finishing: () => (current?.hasTokens ? current.result : undefined),
  };
}

/** An app's own credential type may wait for the person, as a passkey does. */
function limitFor(credentialType: CredentialType): number {
  return ['password', 'challenge'].includes(credentialType) ? WAIT_LIMIT * 2 : CALL_LIMIT;
}

function toResponse<U>(
  reply: AuthenticatorResponse<U> | LifecycleTokens,
): AuthenticatorResponse<U> {
  return (reply as AuthenticatorResponse<U> | undefined)?.authOutcome
    ? (reply as AuthenticatorResponse<U>)
    : { authOutcome: 'success', user: undefined, tokens: reply as LifecycleTokens };
}
