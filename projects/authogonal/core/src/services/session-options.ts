import type { Eventual } from './eventual';
import type { LogoutReason } from './services';
import type { LifecycleTokens } from './tokens';

/** What `onSessionEnd` is told. */
export interface SessionEnd {
  readonly reason: LogoutReason | 'expired';
}

/** What `updateSession` changes: the user, the tokens, or both. Tokens that it omits stay. */
export interface SessionUpdate<U> {
  readonly user?: U;
  readonly tokens?: Partial<LifecycleTokens>;
}

/** Takes over the tokens that an app's earlier auth code stored. */
export interface AdoptOptions {
  /** The stored tokens, or null. `remember` defaults to true. */
  read(): Eventual<(LifecycleTokens & { remember?: boolean }) | null | undefined>;
  /** Erases them. Runs once Authogonal has stored them. */
  clear(): Eventual<unknown>;
}
