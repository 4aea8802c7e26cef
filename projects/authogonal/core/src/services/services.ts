import type { Eventual } from './eventual';
import type { AuthChallengeResponse } from './responses';

/** What a login or a renewal yields. Lifetimes are seconds from now. */
export interface LifecycleTokens {
  accessToken: string;
  refreshToken?: string;
  rememberMeToken?: string;
  expiresIn?: number;
  refreshExpiresIn?: number;
  rememberMeExpiresIn?: number;
  /** A back end's own JSON data, such as an ID token. Stored with the session, never in the state. */
  backendData?: unknown;
}

export interface PasswordLoginService {
  loginWithUserId(
    userId: string,
    password: string,
    remember: boolean,
  ): Eventual<LifecycleTokens | AuthChallengeResponse<never>>;
}

export interface TokenLoginService {
  loginWithRefreshToken(token: string): Eventual<LifecycleTokens>;
  loginWithRememberMeToken?(token: string): Eventual<LifecycleTokens>;
}

export interface UserService<U> {
  /** The state holds a JSON copy of the user, so a `Date` arrives there as a string. */
  getUserDetails(accessToken: string): Eventual<U>;
}

/** Who ended the session: the person, the idle timeout, or a newer login. */
export type LogoutReason = 'user' | 'idle' | 'replaced';

export interface LogoutInfo {
  credentialType: string;
  /** `discarded` is for tokens that never became a session, or arrived after its end. */
  reason: LogoutReason | 'discarded';
}

export interface LogoutService {
  logout(tokens: LifecycleTokens, info: LogoutInfo): Eventual<unknown>;
}
