import { AuthError, type AuthErrorInfo, toErrorInfo } from '../errors/auth-error';
import { classify, retryAfterOf, statusOf, toOutage } from '../errors/classify';
import { WAIT_LIMIT } from '../platform/limits';
import type { Cancel } from '../platform/platform';
import type { Asker } from '../state/event-hub';
import type { SilentLoginActions } from '../state/events';
import type { Context } from './context';

/** One try at an operation. Its calls may go on after its waiters have been answered. */
export interface Attempt {
  awaited(): boolean;
  /** Throws an outage on. Otherwise the ladder may go on, and true says that the token was rejected. */
  isRejection(error: unknown, token: string): boolean;
  /** Throws if an error was unclear, since the session must not end on that. */
  requireCertainty(): void;
}

/** Runs one operation at a time for any number of waiters, and tries again after an outage. */
export interface Attempts<U> {
  running(): boolean;
  /** Why the last attempt failed, until the operation ends some other way. */
  outage(): AuthError | undefined;
  /** Starts an attempt or joins the running one. */
  run(asker?: Asker): Promise<void>;
  finish(event: SilentLoginActions<U>): void;
  /** As `finish`, but the event is sent only if an attempt is running. */
  abandon(event: SilentLoginActions<U>): void;
  /** Cuts the back-off short, unless the server asked for it. */
  hurry(): void;
}

export interface Operation<U> {
  readonly requested: SilentLoginActions<U>;
  readonly failed: (error: AuthErrorInfo) => SilentLoginActions<U>;
  readonly task: (attempt: Attempt) => Promise<void>;
}

interface Run {
  readonly askers: Asker[];
  readonly done: Promise<void>;
  readonly end: () => void;
}

const FIRST_BACKOFF = 1_000;
const LONGEST_BACKOFF = 30_000;
const UNCLEAR_IN_A_ROW = 3;

export function timeoutError({
  timeoutHint = '',
}: Pick<Context<unknown>, 'timeoutHint'>): AuthError {
  return new AuthError('unavailable', `The server did not answer in time.${timeoutHint}`);
}

export function createAttempts<U>(
  context: Context<U>,
  warnUnclear: () => void,
  { requested, failed, task }: Operation<U>,
): Attempts<U> {
  const { platform, hub } = context;
  let current: Run | undefined;
  let outage: AuthError | undefined;
  let cancelTimer: Cancel | undefined;
  let failures = 0;
  let unclearAttempts = 0;
  let notBefore = 0;

  function run(asker?: Asker): Promise<void> {
    if (current) {
      const { askers, done } = current;
      hub.join(askers, asker, requested);
      return done;
    }

    let end!: () => void;
    const mine: Run = { askers: [asker], done: new Promise((resolve) => (end = resolve)), end };
    let doubt: { error: unknown } | undefined;
    const attempt: Attempt = {
      awaited: () => current === mine,
      isRejection(error, token): boolean {
        const verdict = classify(error, context.classifyError);
        if (!verdict) warnUnclear();
        const rejected = verdict
          ? verdict === 'rejection'
          : unclearAttempts + 1 >= UNCLEAR_IN_A_ROW;
        context.trace?.({
          step: rejected ? 'rejected' : verdict ? 'outage' : 'unclear',
          token,
          status: statusOf(error),
        });
        if (verdict === 'outage') throw error;
        if (!rejected) doubt = { error };
        return rejected;
      },
      requireCertainty(): void {
        if (doubt) throw doubt.error;
      },
    };

    current = mine;
    cancelTimer?.();
    cancelTimer = platform.setTimer(() => fail(timeoutError(context)), WAIT_LIMIT, true);
    hub.emit(requested, asker);
    // A listener may have logged out in the meantime.
    if (current === mine) {
      task(attempt).catch((error: unknown) => {
        if (current === mine) fail(error, !!doubt && doubt.error === error);
      });
    }
    return mine.done;
  }

  function fail(error: unknown, unclear = false): void {
    const asked = retryAfterOf(error, platform.now());
    const backoff = Math.min(FIRST_BACKOFF * 2 ** failures++, LONGEST_BACKOFF);
    unclearAttempts = unclear ? unclearAttempts + 1 : 0;
    notBefore = asked && platform.now() + asked;
    outage = toOutage(error);
    cancelTimer?.();
    cancelTimer = platform.setTimer(
      () => void run(),
      asked + (backoff * (1 + platform.random())) / 2,
    );
    report(failed(toErrorInfo(outage)));
  }

  function report(event: SilentLoginActions<U> | undefined): void {
    const ended = current;
    current = undefined;
    ended?.end();
    if (event) hub.emit(event, ...(ended?.askers ?? []));
  }

  function finish(event: SilentLoginActions<U> | undefined): void {
    cancelTimer?.();
    outage = undefined;
    failures = unclearAttempts = 0;
    report(event);
  }

  return {
    running: () => !!current,
    outage: () => outage,
    run,
    finish,
    abandon: (event) => finish(current && event),
    hurry(): void {
      if (outage && platform.now() >= notBefore) void run();
    },
  };
}
