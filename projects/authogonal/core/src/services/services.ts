import type { Eventual } from './eventual';
import type { AuthChallengeResponse } from './responses';
import type { LifecycleTokens } from './tokens';

/** Exchanges a user ID and password for tokens. */
export interface PasswordLoginService {
  /** `extra` holds the login's other fields, such as a captcha, if it has any. */
  loginWithUserId(
    userId: string,
    password: string,
    remember: boolean,
    extra?: Record<string, unknown>,
  ): Eventual<LifecycleTokens | AuthChallengeResponse<never>>;
}

/** Exchanges a refresh token or a remember-me token for new tokens. */
export interface TokenLoginService {
  loginWithRefreshToken(token: string): Eventual<LifecycleTokens>;
  loginWithRememberMeToken?(token: string): Eventual<LifecycleTokens>;
}

/** Loads the user that an access token belongs to. */
export interface UserService<U> {
  /** The state holds a JSON copy of the user, so a `Date` arrives there as a string. */
  getUserDetails(accessToken: string): Eventual<U>;
}

/** Who ended the session: the person, the idle timeout, or a newer login. */
export type LogoutReason = 'user' | 'idle' | 'replaced';

/** Which session a logout call ends, and why. */
export interface LogoutInfo {
  credentialType: string;
  /**
   * `discarded` means that the tokens were never used for a session, or arrived after their session
   * had ended.
   */
  reason: LogoutReason | 'discarded';
  /** Not for apps: set on each call after the first, when the person may be doing something else. */
  ɵrepeat?: boolean;
}

/** Tells the server that a session has ended. Authogonal retries a call that fails. */
export interface LogoutService {
  logout(tokens: LifecycleTokens, info: LogoutInfo): Eventual<unknown>;
}
