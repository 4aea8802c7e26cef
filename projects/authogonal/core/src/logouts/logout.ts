import { retryAfterOf, statusOf } from '../errors/classify';
import { judgeFailure } from '../errors/judge';
import { backoff } from '../operation/decide-failure';
import { nextChance } from '../operation/next-chance';
import { within } from '../platform/clock';
import { CALL_LIMIT, WAIT_LIMIT } from '../platform/limits';
import type { PendingWork } from '../platform/pending-work';
import type { Platform } from '../platform/platform';
import type { RecordStore } from '../record/record-store';
import { holds, RENEWAL_TOKENS, type RenewalToken } from '../record/renewal-tokens';
import { type Session, tokensOf, withTokens } from '../record/session';
import type { Spending } from '../record/spending';
import { isSpent, markSpent } from '../record/spent-mark';
import type { Backend } from '../services/backend';
import type { ServiceCaller } from '../services/service-caller';
import type { LogoutInfo } from '../services/services';
import type { Settings } from '../services/settings';
import { decideLogout, endangers, type NextStep } from './decide-logout';

const SHORTEST_REST = 1_000;
const REST_AFTER_GIVING_UP = 30_000;

/** One try of a logout. */
export interface LogoutTry<U> {
  readonly logout: Logout<U>;
  readonly isFirst: boolean;
  /** Whether the call must leave at once, since the page may leave on the next line. */
  readonly isUrgent: boolean;
  readonly send: () => Promise<NextStep>;
}

export interface LogoutParts<U> {
  readonly platform: Platform;
  readonly store: RecordStore<U>;
  readonly services: ServiceCaller<U>;
  readonly settings: Settings;
  readonly spending: Spending;
  readonly work: PendingWork;
  /** Lets a feature choose the moment of a try. */
  readonly around: (oneTry: LogoutTry<U>) => Promise<NextStep> | undefined;
  /** Resolves once no login is under way in this tab: with false if its manager has been disposed of. */
  readonly mayRepeat: () => Promise<boolean>;
}

/** Tells the server that a session has ended, and retries if the call fails. */
export class Logout<U> {
  readonly #parts: LogoutParts<U>;
  readonly #onDone: () => void;
  readonly backend: Backend<U>;
  readonly reason: LogoutInfo['reason'];
  /** With its newest tokens. */
  session: Session<U>;
  /** Set by a feature that has marked it for every later page. */
  isMarked = false;
  /** Whether this page has stopped trying. */
  isDone = false;
  /** Present during a try. */
  sending: Promise<void> | undefined;
  #renewal: 'unneeded' | 'needed' | 'used' = 'unneeded';
  readonly #counts = { calls: 0, waits: 0, inconclusive: 0 };
  #lastError: unknown;
  #failedAt = -Infinity;
  /** How long after a failure no request may bring the next try forward. */
  #rest = SHORTEST_REST;

  constructor(
    parts: LogoutParts<U>,
    backend: Backend<U>,
    session: Session<U>,
    reason: LogoutInfo['reason'],
    onDone: () => void,
  ) {
    this.#onDone = onDone;
    this.#parts = parts;
    this.backend = backend;
    this.session = session;
    this.reason = reason;
  }

  /** Resolves once nothing is left to do but wait, and never rejects. Do not await it under the lock. */
  send(isUrgent = false): Promise<void> {
    const { work, platform } = this.#parts;
    if (Math.abs(platform.now() - this.#failedAt) < this.#rest) return Promise.resolve();
    return (this.sending ??= work
      .track(this.#try(isUrgent))
      .finally(() => (this.sending = undefined)));
  }

  async sendAfter(ms: number): Promise<void> {
    const wait = ++this.#counts.waits;
    await nextChance(this.#parts.platform, ms, this.#lastError);
    // A login may be given the very token that is to be revoked.
    if (!(await this.#parts.mayRepeat())) return;
    // A try that was brought forward has begun a wait of its own.
    if (this.isDone || wait !== this.#counts.waits) return;
    this.#failedAt = -Infinity;
    await this.send();
  }

  get #isRepeat(): boolean {
    return this.#counts.calls > 0 || this.#counts.waits > 0;
  }

  async #try(isUrgent: boolean): Promise<void> {
    const { around, platform } = this.#parts;
    const send = (): Promise<NextStep> => this.#callServer().catch((error) => this.#judge(error));
    const step = await (around({ logout: this, isFirst: !this.#isRepeat, isUrgent, send }) ??
      (this.#renewal === 'needed' ? this.#sendInTurn(send) : send()));

    this.isDone = step === 'stop' || step === 'give-up';
    if (this.isDone) this.#onDone();
    if (step === 'give-up') this.#rest = Math.max(this.#rest, REST_AFTER_GIVING_UP);
    if (step === 'repeat') void this.sendAfter(backoff(this.#counts.waits, platform.random()));
    if (step !== 'renew') return;
    this.#renewal = 'needed';
    await this.#try(false);
  }

  /** A token is spent only under the lock. */
  async #sendInTurn(send: LogoutTry<U>['send']): Promise<NextStep> {
    const { platform, store, spending } = this.#parts;
    let sending!: Promise<NextStep>;
    await store
      .exclusive(() => within(platform, spending.lockLimit, (sending = send())))
      .catch(() => undefined);
    return sending;
  }

  async #callServer(): Promise<NextStep> {
    const { platform, services, store, spending } = this.#parts;
    const { backend, reason } = this;
    const hasWaited = this.#counts.waits > 0;
    const live = (): Session<U> | undefined =>
      store.record.session?.backend === backend.name ? store.record.session : undefined;
    const isSafe = (): boolean => !endangers(this.session, live(), hasWaited);

    // Only its user shows whether a repeat could end the live session.
    if (hasWaited && live() && !live()!.owner && live()!.user === undefined) return 'repeat';
    if (this.#renewal === 'needed' && isSafe())
      await spending.once(backend.name, () => this.#renew());
    if (this.#renewal === 'needed' || !isSafe() || !backend.revoke) return 'stop';

    const tokens = tokensOf(this.session);
    const { credentialType } = this.session;
    const info = { credentialType, reason, ...(this.#isRepeat && { ɵrepeat: true }) };
    this.#counts.calls++;
    const call = services.call({ backend, tokens, keepalive: true }, () =>
      backend.revoke!(tokens, info, live() && tokensOf(live()!)),
    );
    // A reply with `Clear-Site-Data` takes the next session's record with it.
    const writeAgain = (): void => void store.writeAgain();
    await within(platform, WAIT_LIMIT, call.finally(writeAgain));
    return 'stop';
  }

  /** The new tokens serve the logout call alone, and are never stored. */
  async #renew(): Promise<void> {
    const { platform, services } = this.#parts;
    const { backend, session } = this;
    const kind = this.#renewalToken();
    if (!kind) return;
    const renewing = services.renew(backend, kind, tokensOf(session));
    const reply = await within(platform, CALL_LIMIT, renewing);
    markSpent(platform.flags, session);
    this.#renewal = 'used';
    this.session = withTokens(session, reply, backend, platform);
  }

  #judge(error: unknown): NextStep {
    const { platform, settings } = this.#parts;
    const status = statusOf(error);
    if (status && status < 300) return 'stop'; // Only the reply's body was unreadable.
    const endpoint = this.#renewal === 'needed' ? 'refresh' : 'logout';
    const verdict = judgeFailure(error, { endpoint }, settings.classifyError);
    if (verdict === 'inconclusive' || verdict === 'unclear') this.#counts.inconclusive++;
    this.#lastError = error;
    this.#failedAt = platform.now();
    this.#rest = Math.max(retryAfterOf(error, this.#failedAt), SHORTEST_REST);
    const mayRenew = this.#renewal === 'unneeded' && !!this.#renewalToken();
    return decideLogout({ verdict, mayRenew, inconclusive: this.#counts.inconclusive });
  }

  /** Whoever has traded these tokens already has the newer ones, and revokes those. */
  #renewalToken(): RenewalToken | undefined {
    if (isSpent(this.#parts.platform.flags, this.session)) return undefined;
    return RENEWAL_TOKENS.find((kind) => holds(this.session, this.backend, kind));
  }
}
