import type { AuthErrorInfo } from '../errors/auth-error';
import type { Eventual } from './eventual';
import type { LogoutReason } from './services';
import type { GivenTokens, LifecycleTokens } from './tokens';

/** The argument of `onSessionEnd`. */
export interface SessionEnd {
  /** A change of tenant counts as `replaced`. */
  readonly reason: LogoutReason | 'expired';
  /**
   * Present if the server refused the session and gave its own error code. That code is in
   * `serverCode`.
   */
  readonly error?: AuthErrorInfo;
}

/**
 * What `updateSession` changes: the user, the tokens, or both. A token that you leave out keeps its
 * current value.
 */
export interface SessionUpdate<U> {
  readonly user?: U;
  readonly tokens?: Partial<LifecycleTokens>;
}

/** Takes over the tokens that an app's earlier auth code stored. */
export interface AdoptOptions {
  /**
   * Returns the tokens that the earlier code stored, or null. A refresh token alone is enough.
   * `remember` defaults to true.
   */
  read(): Eventual<(GivenTokens & { remember?: boolean }) | null | undefined>;
  /** Erases the old tokens. Authogonal calls it after it has stored them. */
  clear(): Eventual<unknown>;
}

/**
 * What counts as a refused token: each status in the list, and each reply for which a function in it
 * returns true. A function sees every API reply, 2xx included, with its parsed body.
 */
export type RenewOn = readonly (number | ((reply: { status: number; body: unknown }) => boolean))[];

/** What `getAccessToken` takes. */
export interface AccessTokenOptions {
  /**
   * A token that the server has just refused. The result is then a newer token, or the same one if
   * the last renewal was only seconds ago. It rejects with `session-changed` if this token belongs
   * to another session.
   */
  readonly refused?: string | null;
}
