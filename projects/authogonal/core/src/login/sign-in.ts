import type { Deferred } from '../platform/deferred';
import type { Timer } from '../platform/timer';
import type { Session } from '../record/session';
import type { Backend } from '../services/backend';
import type { UserCredentials } from '../services/credentials';
import type { Eventual } from '../services/eventual';
import type {
  AuthChallengeResponse,
  AuthenticatorResponse,
  UserAuthenticator,
} from '../services/responses';
import type { LifecycleTokens } from '../services/tokens';
import type { Caller } from '../state/event-hub';

/** How to sign in. An answer to a challenge carries on the plan of the sign-in that was challenged. */
export interface SignInPlan<U> {
  readonly backend: Backend<U>;
  readonly authenticator: UserAuthenticator<U>;
  readonly credentialType: string;
  readonly remember: boolean | undefined;
  readonly timeLimit: number;
  readonly send: (
    credentials: UserCredentials,
  ) => Eventual<AuthenticatorResponse<U> | LifecycleTokens>;
  /** Lets a feature choose the moment of the exchange, and clear up after it. */
  readonly around?: (signIn: SignIn<U>, exchange: Exchange<U>) => Promise<SignInOutcome<U>>;
  /** Lets a feature continue an earlier session with the new one. */
  readonly carryOver?: (session: Session<U>) => Session<U>;
}

/** Exchanges the credentials. It awaits `onAccepted` when the server has taken them. */
export type Exchange<U> = (onAccepted?: () => Promise<void>) => Promise<SignInOutcome<U>>;

export type SignInOutcome<U> =
  | { readonly kind: 'stored'; readonly session: Session<U> }
  | { readonly kind: 'challenged'; readonly response: AuthChallengeResponse<U> }
  | { readonly kind: 'unwanted' };

/** One call of `login()`, until its outcome. */
export interface SignIn<U> {
  readonly credentials: UserCredentials;
  readonly callers: Caller[];
  readonly result: Deferred<boolean>;
  /** Aborted at the outcome, with the type of its event as the reason. */
  readonly over: AbortController;
  readonly timeLimit: Timer;
  /** Resolves with a test of whether the record has been replaced since the sign-in began. */
  readonly firstRead: Promise<() => boolean>;
  stage: 'sending' | 'loading-user' | 'storing';
  /** What has become of the tokens, once the server has given them. */
  tokens?: 'given' | 'stored';
  /** Its session's id, once that is being stored. */
  sessionId?: string;
  /** Whether `reconcile` must leave that session alone, since the sign-in will report it. */
  reportsSession?: boolean;
  plan?: SignInPlan<U>;
  /** Tells a feature that a second call has joined it. */
  onJoin?: () => void;
  /** Whether start-up began it, and waits for it. */
  readonly isResumed: boolean;
}
