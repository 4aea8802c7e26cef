import type { Clock } from '../../platform/platform';
import type { Session } from '../../session/session';

/** How long a second refusal holds back the next renewal, and one check of the user the next. */
const COOL_DOWN = 5_000;

/** What must not happen twice in quick succession. */
export type LimitedEvent =
  /** A retry with a new token was refused too, so renewing again at once would not help. */
  | 'second-refusal'
  /** An API reply started a check of the user. */
  | 'user-check';

/** How far this tab trusts a session's access token, by what the servers have said about it. */
export class TokenTrust {
  readonly #clock: Clock;
  // Each is the id of a set of tokens, so a renewal clears it.
  #refused: string | undefined;
  #suspected: string | undefined;
  #givenUp: string | undefined;
  readonly #lastEvents = new Map<LimitedEvent, { sessionId: string; at: number }>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** The API has refused the access token. */
  noteRefused(session: Session): void {
    this.#refused = session.grant;
  }

  /** The access token met a 403 or a login page. The user endpoint will decide. */
  noteSuspected(session: Session): void {
    this.#suspected = session.grant;
  }

  /** The session was hidden after many inconclusive replies. An instant start must not show it again. */
  noteGivenUp(session: Session | undefined): void {
    this.#givenUp = session?.grant;
  }

  /** The user endpoint has accepted the session. */
  noteVerified(): void {
    this.#suspected = undefined;
  }

  /** The API has accepted the access token. That counts only while the auth server cannot decide. */
  noteAccepted(session: Session, failing: { renewal: boolean; userCheck: boolean }): void {
    const isUndecided = failing.renewal || failing.userCheck;
    if (isUndecided && this.isRefused(session)) this.#refused = undefined;
    if (failing.userCheck && this.#suspected === session.grant) this.#suspected = undefined;
  }

  isRefused(session: Session): boolean {
    return session.grant === this.#refused;
  }

  isDistrusted(session: Session): boolean {
    return this.isRefused(session) || session.grant === this.#suspected;
  }

  isGivenUp(session: Session): boolean {
    return session.grant === this.#givenUp;
  }

  startCoolDown(event: LimitedEvent, session: Session): void {
    this.#lastEvents.set(event, { sessionId: session.id, at: this.#clock.now() });
  }

  /** By session, not by token: tabs that renew in turn would cancel each other's cool-down. */
  isCoolingDown(event: LimitedEvent, session: Session): boolean {
    const last = this.#lastEvents.get(event);
    return last?.sessionId === session.id && Math.abs(this.#clock.now() - last.at) < COOL_DOWN;
  }
}
