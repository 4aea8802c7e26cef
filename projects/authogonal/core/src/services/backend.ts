import type { Asked } from '../errors/judge';
import type { UserCredentials } from './credentials';
import type { Eventual } from './eventual';
import type { UserAuthenticators } from './responses';
import type { LogoutInfo } from './services';
import type { LifecycleTokens } from './tokens';

/** A request to the app's API, as a back end sees it. */
export interface ApiRequest {
  readonly method: string;
  /** As the app wrote it, so possibly relative. */
  readonly url: string;
}

/** A response from the app's API, as a back end sees it. */
export interface ApiResponse {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
}

/** Everything that one server does for a session. A session renews through the back end that issued it. */
export interface AuthBackend<U> {
  /** Stored with each session, so keep it stable. Default: `default`, which the single services join. */
  readonly name?: string;
  readonly authenticators?: UserAuthenticators<U>;
  /**
   * What an HttpOnly cookie holds. With `refresh`, no token is stored and `refresh` is called without
   * one. With `session`, there are no tokens at all and `accessToken` is the empty string.
   */
  readonly cookie?: 'refresh' | 'session';
  /** A request that already has this header is left alone, like one with `Authorization`. */
  readonly tokenHeader?: string;
  readonly refresh?: (tokens: LifecycleTokens) => Eventual<LifecycleTokens>;
  readonly rememberMe?: (tokens: LifecycleTokens) => Eventual<LifecycleTokens>;
  readonly loadUser?: (tokens: LifecycleTokens) => Eventual<U>;
  /** `live` are the tokens of this back end's current session, if any, which must not be ended too. */
  readonly revoke?: (
    tokens: LifecycleTokens,
    info: LogoutInfo,
    live?: LifecycleTokens,
  ) => Eventual<unknown>;
  /** Asked once at start-up: credentials that finish a login begun on an earlier page. */
  readonly resume?: () => UserCredentials | undefined;
  /** The headers for an API request. Default: `Authorization: Bearer …`. */
  readonly authorize?: (
    request: ApiRequest,
    tokens: LifecycleTokens,
  ) => Record<string, string> | PromiseLike<Record<string, string>>;
  /** Sees each API response. True sends the request again with new headers and the same token. */
  readonly shouldResend?: (request: ApiRequest, response: ApiResponse) => boolean;

  /** Not for apps: the user comes from claims or a reply, so `loadUser` asks no server. */
  readonly ɵuserAtHand?: boolean | ((tokens: LifecycleTokens) => boolean);
  /** Not for apps: stands in for `loadUser` where the user's reply may bring new tokens. */
  readonly ɵloadUserAndTokens?: (
    tokens: LifecycleTokens,
  ) => Eventual<{ user: U; tokens?: LifecycleTokens }>;
  /** Not for apps: completes any tokens that enter a session. `user` is one that the app gave. */
  readonly ɵadaptTokens?: (tokens: LifecycleTokens, user?: unknown) => LifecycleTokens;
  /** Not for apps: API requests send cookies beside the token. */
  readonly ɵwithCredentials?: boolean;
  /** Not for apps: API replies bring the next access token. `slideTokens()` makes this. */
  readonly ɵsliding?: (context: never) => unknown;
  /** Not for apps: called with the lifecycle's context as the manager starts. Returns how to stop. */
  readonly ɵattach?: (context: never) => (() => void) | undefined;
}

export const DEFAULT_BACKEND = 'default';

/** A back end that has been checked at start-up. */
export type Backend<U> = AuthBackend<U> & Required<Pick<AuthBackend<U>, 'name' | 'loadUser'>>;

export function hasUserAtHand<U>(backend: Backend<U>, tokens: LifecycleTokens): boolean {
  const { ɵuserAtHand: atHand = false } = backend;
  return typeof atHand === 'function' ? atHand(tokens) : atHand;
}

/** Names a call to this back end, for `judgeFailure`. */
export function callTo<U>(backend: Backend<U>, endpoint: Asked['endpoint']): Asked {
  return { endpoint, cookie: hasNoTokens(backend) };
}

/** Whether a cookie holds the whole session, so that the page never sees a token. */
export function hasNoTokens<U>(backend: Backend<U>): boolean {
  return backend.cookie === 'session';
}

export function sendsCookies<U>(backend: Backend<U>): boolean {
  return !!(backend.cookie ?? backend.ɵwithCredentials);
}

/** The back end for tokens that the app got by itself: the one that its own login API stands behind. */
export function tokenBackend<U>(backends: readonly Backend<U>[]): Backend<U> {
  return (
    backends.find(({ name }) => name === DEFAULT_BACKEND) ??
    backends.find(({ authenticators }) => authenticators?.password) ??
    backends[0]!
  );
}
