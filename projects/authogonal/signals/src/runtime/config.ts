import type {
  AuthBackend,
  CredentialType,
  ErrorClassifier,
  Eventual,
  LogoutService,
  PasswordLoginService,
  SessionStore,
  TokenLoginService,
  UserAuthenticator,
  UserService,
} from 'authogonal/core';
import type { Provided } from './provided';

export interface AuthogonalConfig<U = unknown> {
  passwordLoginService?: Provided<PasswordLoginService>;
  tokenLoginService?: Provided<TokenLoginService>;
  userService?: Provided<UserService<U>>;
  logoutService?: Provided<LogoutService>;
  /** Further credential types, whose sessions renew through the services above. */
  authenticators?: { [T in CredentialType]?: Provided<UserAuthenticator<U, T>> };
  /** Ready-made services, such as `restBackend(…)`. Several may stand side by side. */
  backend?: Provided<AuthBackend<U>> | Provided<AuthBackend<U>>[];
  /** Where tokens may go. Default: the page's own origin. */
  apiUrls?: readonly string[];
  /** Default: `/login`. */
  loginUrl?: string;
  /** Where a login leads when there is no return URL. Default: `/`. */
  homeUrl?: string;
  /** Where `userGuard` sends a user who fails its test. Default: `homeUrl`. */
  forbiddenUrl?: string;
  /** Where guards lead while an outage keeps start-up from ending. Default: `loginUrl`. */
  unavailableUrl?: string;
  /** Default: IndexedDB. */
  storage?: Provided<SessionStore>;
  /** Keeps two apps on one origin apart. Default: `authogonal`. */
  name?: string;
  /** The response statuses that renew the token and retry. Default: `[401]`. */
  renewOn?: readonly number[];
  classifyError?: ErrorClassifier;
  /** Stores the user too, starts signed in with no round trip, and checks in the background. */
  instantStart?: boolean;
}

/** Runs at start-up in an injection context. The app starts once its result is there. */
export type AuthogonalConfigFactory<U = unknown> = () => Eventual<AuthogonalConfig<U>>;

/** What must be known before any factory runs, because it decides which providers there are. */
export interface AuthogonalWiring {
  /** `manual` leaves it to the app to list `authogonalInterceptor`. Default: `auto`. */
  interceptor?: 'auto' | 'manual';
}
