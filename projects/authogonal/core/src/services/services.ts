import type { Eventual } from './eventual';
import type { AuthChallengeResponse } from './responses';
import type { LifecycleTokens } from './tokens';

/** Exchanges a user ID and password for tokens. */
export interface PasswordLoginService {
  /** `extra` holds the login's further fields, if it has any. */
  loginWithUserId(
    userId: string,
    password: string,
    remember: boolean,
    extra?: Record<string, unknown>,
  ): Eventual<LifecycleTokens | AuthChallengeResponse<never>>;
}

/** Exchanges a long-lived token for new tokens. */
export interface TokenLoginService {
  loginWithRefreshToken(token: string): Eventual<LifecycleTokens>;
  loginWithRememberMeToken?(token: string): Eventual<LifecycleTokens>;
}

/** Says whose an access token is. */
export interface UserService<U> {
  /** The state holds a JSON copy of the user, so a `Date` arrives there as a string. */
  getUserDetails(accessToken: string): Eventual<U>;
}

/** Who ended the session: the person, the idle timeout, or a newer login. */
export type LogoutReason = 'user' | 'idle' | 'replaced';

/** Which session a logout call ends, and why. */
export interface LogoutInfo {
  credentialType: string;
  /** `discarded` is for tokens that never became a session, or arrived after its end. */
  reason: LogoutReason | 'discarded';
  /** Not for apps: set on each call after the first, when the person may be doing something else. */
  ɵrepeat?: boolean;
}

/** Tells the server that a session is over. A call that fails is made again. */
export interface LogoutService {
  logout(tokens: LifecycleTokens, info: LogoutInfo): Eventual<unknown>;
}
