import { toErrorInfo } from '../errors/auth-error';
import { describeLoginError } from '../errors/login-error';
import { deferred } from '../platform/deferred';
import { CALL_LIMIT, WAIT_LIMIT } from '../platform/limits';
import { Timer } from '../platform/timer';
import type { UserCredentials } from '../services/credentials';
import { plainCopy } from '../services/plain-copy';
import type { Session } from '../session/session';
import type { Caller } from '../state/event-hub';
import {
  LOGIN_CANCELLED,
  LOGIN_CHALLENGED,
  LOGIN_FAILED,
  LOGIN_REQUESTED,
  LOGIN_SUCCEEDED,
  type ManualLoginActions,
} from '../state/events';
import { type Context, storedSession } from './context';
import { exchange } from './exchange';
import { planAnswer, planLogin } from './login-plan';
import type { LoginRun } from './login-run';
import { reconcile, reconcileOwnChange } from './reconcile';
import { timeoutError } from './settings';

const CANCELLED = { type: LOGIN_CANCELLED } as const;

/** One login at a time: a later one, or a logout, cancels the one before. */
export function login<U>(
  context: Context<U>,
  { credentialType, credentials: secret }: UserCredentials,
  caller?: Caller,
): Promise<boolean> {
  const { tab, hub, platform, settings } = context;
  const credentials = { credentialType, credentials: plainCopy(secret) } as UserCredentials;
  const requested = { type: LOGIN_REQUESTED, credentialType } as const;
  const isAnswer = credentialType === 'challenge';

  const earlier = tab.login;
  // A second click on "verify" joins the first, since a one-time code works only once.
  if (earlier && isAnswer && tab.challenged) {
    hub.join(earlier.callers, caller, requested);
    return earlier.result.promise;
  }

  const run: LoginRun = {
    credentials,
    callers: [caller],
    result: deferred(),
    timeLimit: new Timer(platform),
    stage: 'sending',
  };
  // An app's own credential type may wait for the person, as a passkey does.
  const mayWaitForPerson = !isAnswer && credentialType !== 'password';
  hub.batch(() => {
    if (earlier) end(context, earlier, CANCELLED);
    if (!isAnswer) tab.challenged = undefined;
    tab.login = run;
    limit(context, run, mayWaitForPerson ? CALL_LIMIT : WAIT_LIMIT * 2);
    hub.emit(requested, caller);
  });

  perform(context, run).catch((failure: unknown) => {
    const error = describeLoginError(failure, credentials, settings.classifyError);
    end(context, run, { type: LOGIN_FAILED, error });
  });
  return run.result.promise;
}

/** Drops the login under way, or its open challenge. */
export function cancelLogin<U>(context: Context<U>, caller?: Caller): void {
  const { tab, hub } = context;
  tab.challenged = undefined;
  // Other tabs have the session by now, so only a logout can undo it.
  if (tab.login?.stage === 'storing') return;
  if (tab.login) end(context, tab.login, CANCELLED);
  else if (hub.getState().challenge) hub.emit(CANCELLED, caller);
}

async function perform<U>(context: Context<U>, run: LoginRun): Promise<void> {
  const plan = planLogin(context, run.credentials);
  const outcome = await exchange(context, plan, run, () => {
    run.stage = 'loading-user';
    limit(context, run, WAIT_LIMIT);
  });

  switch (outcome.kind) {
    case 'stored':
      return announce(context, run, outcome.session);
    case 'challenged': {
      if (context.tab.login === run) context.tab.challenged = planAnswer(plan, outcome.response);
      const challenge = plainCopy(outcome.response.challenge);
      return end(context, run, { type: LOGIN_CHALLENGED, challenge });
    }
    case 'unwanted':
      return end(context, run, CANCELLED);
  }
}

function announce<U>(context: Context<U>, run: LoginRun, session: Session<U>): void {
  const { tab } = context;
  const { id: sessionId, user } = session;
  if (tab.storingSessionId === sessionId) tab.storingSessionId = undefined;

  // A logout or another login may have come while this one was being stored.
  if (tab.login === run && storedSession(context)?.id === sessionId) {
    const succeeded = { type: LOGIN_SUCCEEDED, user: user!, sessionId } as const;
    reconcileOwnChange(context, () => end(context, run, succeeded));
  } else {
    reconcile(context);
  }
  end(context, run, CANCELLED);
}

function limit<U>(context: Context<U>, run: LoginRun, ms: number): void {
  const error = toErrorInfo(timeoutError(context.settings));
  run.timeLimit.set(() => end(context, run, { type: LOGIN_FAILED, error }), ms, true);
}

/** Gives a login its outcome, unless it has had one. */
function end<U>({ tab, hub }: Context<U>, run: LoginRun, event: ManualLoginActions<U>): void {
  if (tab.login !== run) return;
  tab.login = undefined;
  run.timeLimit.cancel();
  run.result.resolve(event.type === LOGIN_SUCCEEDED);
  hub.emit(event, ...run.callers);
}
