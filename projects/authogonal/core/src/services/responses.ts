import type { CredentialType, UserCredentials } from './credentials';
import type { Eventual } from './eventual';
import type { LifecycleTokens } from './services';

/** A further step that a login needs. It appears in the state, so it must hold no secret. */
export interface AuthChallenge {
  /** What to ask for, such as `totp`. */
  readonly type: string;
  readonly details?: Readonly<Record<string, unknown>>;
}

export interface AuthSuccessResponse<U> {
  readonly authOutcome: 'success';
  readonly user: U | undefined;
  readonly tokens: LifecycleTokens;
}

export interface AuthErrorResponse {
  readonly authOutcome: 'error';
  readonly message: string;
}

export interface AuthChallengeResponse<U> {
  readonly authOutcome: 'challenge';
  readonly challenge: AuthChallenge;
  readonly verify: (answer: string) => Eventual<AuthenticatorResponse<U> | LifecycleTokens>;
}

export type AuthenticatorResponse<U> =
  AuthSuccessResponse<U> | AuthErrorResponse | AuthChallengeResponse<U>;

/** Logs in with one credential type. Bare tokens are a success whose user is still to be loaded. */
export interface UserAuthenticator<U, T extends CredentialType = CredentialType> {
  authenticate(
    credentials: UserCredentials<T>,
  ): Eventual<AuthenticatorResponse<U> | LifecycleTokens>;
}

export type UserAuthenticators<U> = { [T in CredentialType]?: UserAuthenticator<U, T> };

export function createSuccessResponse<U>(user: U, tokens: LifecycleTokens): AuthSuccessResponse<U> {
  return { authOutcome: 'success', user, tokens };
}

/** Refuses the login. The message is shown to the person. */
export function createErrorResponse(message: string): AuthErrorResponse {
  return { authOutcome: 'error', message };
}

/** Asks for a second factor. `verify` runs once per answer; keep the server's ticket in its closure. */
export function createChallengeResponse<U = never>(
  challenge: AuthChallenge,
  verify: AuthChallengeResponse<U>['verify'],
): AuthChallengeResponse<U> {
  return { authOutcome: 'challenge', challenge, verify };
}
