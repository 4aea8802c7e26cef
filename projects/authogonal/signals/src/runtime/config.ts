import type {
  AdoptOptions,
  AuthBackend,
  CredentialType,
  ErrorClassifier,
  Eventual,
  LogoutService,
  PasswordLoginService,
  SessionEnd,
  SessionStore,
  TokenLoginService,
  UserAuthenticator,
  UserService,
} from 'authogonal/core';
import type { Provided } from './provided';

/** What `provideAuthogonal` takes: a `backend`, or the app's own services, and the options. */
export interface AuthogonalConfig<U = unknown> extends AuthogonalWiring {
  /** Turns a user ID and password into tokens. */
  passwordLoginService?: Provided<PasswordLoginService>;
  /** Renews a session with its refresh or remember-me token. */
  tokenLoginService?: Provided<TokenLoginService>;
  /** Loads the signed-in user. */
  userService?: Provided<UserService<U>>;
  /** Tells the server of a logout. With `withFetch()`, its request outlives the page. */
  logoutService?: Provided<LogoutService>;
  /** Further credential types, whose sessions renew through the services above. */
  authenticators?: { [T in CredentialType]?: Provided<UserAuthenticator<U, T>> };
  /** Ready-made services, such as `restBackend(…)`. Several may stand side by side. */
  backend?: Provided<AuthBackend<U>> | Provided<AuthBackend<U>>[];
  /** Where tokens may go. Default: the page's own origin. */
  apiUrls?: readonly string[];
  /** Where guards send someone who is signed out. Default: `/login`. */
  loginUrl?: string;
  /** Where a login leads when there is no return URL. Default: `/`. */
  homeUrl?: string;
  /** Where `userGuard` sends a user who fails its test. Default: `homeUrl`. */
  forbiddenUrl?: string;
  /** Where guards lead while an outage keeps start-up from ending. Default: `loginUrl`. */
  unavailableUrl?: string;
  /** Where the session is kept. Default: IndexedDB. */
  storage?: Provided<SessionStore>;
  /** Keeps two apps on one origin apart. Default: `authogonal`. */
  name?: string;
  /**
   * The replies that renew the token and retry: statuses, or functions that see each reply's status
   * and parsed body, as GraphQL needs. Default: `[401]`.
   */
  renewOn?: readonly (number | ((reply: { status: number; body: unknown }) => boolean))[];
  /**
   * Names the user's tenant, such as an organisation. Return null or undefined for none. A change of
   * tenant ends the session in every tab, as a change of user does.
   */
  tenant?(user: U): string | number | null | undefined;
  /** Says whether a service's error is a rejection or an outage, ahead of the built-in rules. */
  classifyError?: ErrorClassifier;
  /** Stores the user too, starts signed in with no round trip, and checks in the background. */
  instantStart?: boolean;
  /** Bootstrap and the first navigation wait until `status` is known. Default: false. */
  waitForStartup?: boolean;
  /**
   * Runs in every tab, once for each session that ends or is replaced, before the router moves; also
   * when start-up finds the stored session dead. It runs in an injection context.
   */
  onSessionEnd?: (end: SessionEnd) => unknown;
  /** Takes over the tokens that the app's earlier auth code stored. */
  adopt?: AdoptOptions;
  /** Reloads the user after this many seconds while a tab is visible, in one call for all tabs. */
  checkUserEvery?: number;
}

/** Runs at start-up in an injection context. The app starts once its result is there. */
export type AuthogonalConfigFactory<U = unknown> = () => Eventual<AuthogonalConfig<U>>;

/** What must be known before any factory runs, because it decides which providers there are. */
export interface AuthogonalWiring {
  /** `manual` leaves it to the app to list `authogonalInterceptor`. Default: `auto`. */
  interceptor?: 'auto' | 'manual';
}
