import { AuthError } from '../../errors/auth-error';
import type { ErrorClassifier } from '../../errors/classify';
import { describeLoginError, isObsolete, toIncompleteLogin } from '../../errors/login-error';
import { describeOutage, warnOfLargeHeaders } from '../../errors/outage';
import { type Context, storedSession } from '../../login/context';
import type { Exchange, SignIn } from '../../login/sign-in';
import { deferred } from '../../platform/deferred';
import { WAIT_LIMIT } from '../../platform/limits';
import { Timer } from '../../platform/timer';
import { reconcile, reconcileOwnChange } from '../../screen/reconcile';
import { copyCredentials } from '../../services/copy-credentials';
import type { UserCredentials } from '../../services/credentials';
import { isSameJson, plainCopy } from '../../services/plain-copy';
import { timeoutError } from '../../services/settings';
import type { Caller } from '../../state/event-hub';
import {
  LOGIN_CANCELLED,
  LOGIN_CHALLENGED,
  LOGIN_FAILED,
  LOGIN_REQUESTED,
  LOGIN_SUCCEEDED,
  type ManualLoginActions,
} from '../../state/events';
import { exchange } from './exchange';
import { planAnswer, planSignIn } from './plan';

const CANCELLED = { type: LOGIN_CANCELLED } as const;

/** One sign-in at a time: a later one, or a logout, cancels the one before. */
export function startSignIn<U>(
  context: Context<U>,
  given: UserCredentials,
  caller?: Caller,
  { isResumed = false } = {},
): Promise<boolean> {
  const { tab, hub, platform, store } = context;
  const { credentialType } = given;
  const { credentials, problem } = copyCredentials(given);
  const requested = { type: LOGIN_REQUESTED, credentialType } as const;
  const isAnswer = credentialType === 'challenge';

  const earlier = tab.signIn;
  // A second submit joins the first, since a code or a captcha works only once.
  const restarts = earlier?.plan?.authenticator.ɵrestarts;
  const isRepeat = earlier && !restarts && isSameJson(earlier.credentials, credentials);
  if (earlier && (isRepeat || (isAnswer && tab.challenged))) {
    earlier.onJoin?.();
    hub.join(earlier.callers, caller, requested);
    return earlier.result.promise;
  }

  const signIn: SignIn<U> = {
    credentials,
    callers: [caller],
    result: deferred(),
    over: new AbortController(),
    timeLimit: new Timer(platform),
    firstRead: store.watchEpoch(),
    stage: 'sending',
    isResumed,
  };
  hub.batch(() => {
    // One that is being stored can no longer be undone.
    if (earlier?.stage === 'storing') announce(context, earlier);
    if (earlier) end(context, earlier, CANCELLED);
    if (!isAnswer) tab.challenged = undefined;
    tab.signIn = signIn;
    hub.emit(requested, caller);
  });

  const performing = problem ? Promise.reject(problem) : perform(context, signIn);
  performing.catch((failure: unknown) => fail(context, signIn, failure));
  return signIn.result.promise;
}

/** Drops the sign-in under way, or its open challenge. */
export function cancelSignIn<U>(context: Context<U>, caller?: Caller): void {
  const { tab, hub } = context;
  tab.challenged = undefined;
  // Other tabs have the session by now, so only a logout can undo it.
  if (tab.signIn?.stage === 'storing') return;
  if (tab.signIn) end(context, tab.signIn, CANCELLED);
  else if (hub.getState().challenge) hub.emit(CANCELLED, caller);
}

async function perform<U>(context: Context<U>, signIn: SignIn<U>): Promise<void> {
  const { signal } = signIn.over;
  if (signal.aborted) return; // A listener has ended it.
  const plan = planSignIn(context, signIn.credentials);
  signIn.plan = plan;
  limit(context, signIn, plan.timeLimit);

  const send: Exchange<U> = (onAccepted) =>
    exchange(context, plan, signIn, () => {
      signIn.stage = 'loading-user';
      if (!plan.authenticator.ɵunrepeatable) limit(context, signIn, WAIT_LIMIT);
      return onAccepted?.();
    });
  const outcome = await (plan.around?.(signIn, send) ?? send());

  switch (outcome.kind) {
    case 'stored':
      if (outcome.session.user === undefined) await loadUserAgain(context, signIn);
      return announce(context, signIn);
    case 'challenged': {
      if (!signal.aborted) context.tab.challenged = planAnswer(plan, outcome.response);
      const challenge = plainCopy(outcome.response.challenge);
      return end(context, signIn, { type: LOGIN_CHALLENGED, challenge });
    }
    case 'unwanted':
      return end(context, signIn, CANCELLED);
  }
}

async function fail<U>(context: Context<U>, signIn: SignIn<U>, failure: unknown): Promise<void> {
  if (isObsolete(failure)) {
    await context.store.sync();
    if (storedSession(context)) return end(context, signIn, CANCELLED);
  }
  const { classifyError } = context.settings;
  const cause = signIn.tokens ? afterAcceptance(failure, classifyError) : failure;
  warnOfLargeHeaders(context.warn, failure);
  const error = describeLoginError(cause, signIn.credentials, classifyError);
  end(context, signIn, { type: LOGIN_FAILED, error });
}

/** The server took the credentials a moment ago, so what it then says of the user does not blame them. */
function afterAcceptance(failure: unknown, classifier: ErrorClassifier | undefined): unknown {
  const isNobody = failure instanceof AuthError && failure.code === 'invalid-reply';
  if (isNobody) return new AuthError(failure.code, failure.message);
  return toIncompleteLogin(failure, classifier) ?? failure;
}

/** A session that was stored without its user goes on as one that start-up has found. */
async function loadUserAgain<U>(context: Context<U>, signIn: SignIn<U>): Promise<void> {
  signIn.reportsSession = false;
  reconcile(context);
  if (!signIn.isResumed) await context.restore.run();
}

function announce<U>(context: Context<U>, signIn: SignIn<U>): void {
  const { sessionId } = signIn;
  if (signIn.over.signal.aborted) return;
  signIn.reportsSession = false;
  const session = storedSession(context);

  if (!session || session.id !== sessionId) {
    // A logout or another tab's login came while this one was being stored.
    reconcile(context);
    end(context, signIn, CANCELLED);
  } else if (session.user === undefined) {
    // The login stands, and the session begins when the server is back.
    signIn.result.resolve(true);
    const error = describeOutage(context.restore.error ?? timeoutError(context));
    end(context, signIn, { type: LOGIN_FAILED, error });
  } else {
    const succeeded = { type: LOGIN_SUCCEEDED, user: session.user, sessionId } as const;
    reconcileOwnChange(context, () => end(context, signIn, succeeded));
  }
}

function limit<U>(context: Context<U>, signIn: SignIn<U>, ms: number): void {
  const giveUp = (): void =>
    end(context, signIn, { type: LOGIN_FAILED, error: describeOutage(timeoutError(context)) });
  signIn.timeLimit.set(giveUp, ms, true);
}

/** Gives a sign-in its outcome, unless it has had one. */
function end<U>({ tab, hub }: Context<U>, signIn: SignIn<U>, event: ManualLoginActions<U>): void {
  if (signIn.over.signal.aborted) return;
  tab.signIn = undefined;
  signIn.over.abort(event.type);
  signIn.timeLimit.cancel();
  const isUnfinished = event.type === LOGIN_CANCELLED || event.type === LOGIN_FAILED;
  if (isUnfinished && signIn.stage === 'sending') signIn.plan?.authenticator.ɵcancel?.();
  signIn.result.resolve(event.type === LOGIN_SUCCEEDED);
  hub.emit(event, ...signIn.callers);
}
