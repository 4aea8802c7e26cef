import type { LifecycleTokens, PasswordCredentials } from 'authogonal/core';

/** A path such as `data.session.key`, or a function. A function for a lifetime returns seconds. */
type Place = string | ((body: Readonly<Record<string, unknown>>, headers: Headers) => unknown);

/** Says where a reply keeps each value. */
export type TokenFields = Partial<Record<Exclude<keyof LifecycleTokens, 'backendData'>, Place>>;

/** A header whose value is null or undefined is left out. */
export type HeaderValues = Readonly<Record<string, string | null | undefined>>;

/** The long form of an endpoint. `session` holds the current tokens, where there is a session. */
export interface RestEndpoint<I> {
  readonly url: string;
  /** Default: GET for `user`, else POST. */
  readonly method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Default: `json`. */
  readonly encoding?: 'json' | 'form';
  /** Replaces the default body. Return undefined to send none. */
  readonly body?: (input: I, session?: LifecycleTokens) => unknown;
  /** For this endpoint only. They win over all others. */
  readonly headers?: HeaderValues | ((input: I, session?: LifecycleTokens) => HeaderValues);
}

/** An endpoint, or with none the login reply or the access token's claims. */
export type RestUserSource<U> = (
  RestEndpoint<LifecycleTokens> | { readonly from?: 'reply' | 'claims' }
) & {
  /** Picks or reshapes the user. In a cookie session, null means that nobody is signed in. */
  readonly read?: (source: Readonly<Record<string, unknown>>) => U | null | undefined;
};

export interface RestReply {
  readonly status: number;
  readonly headers: Headers;
  /** Empty where the body is not an object. */
  readonly body: Readonly<Record<string, unknown>>;
}

/** The answer, with the login that it continues and the reply that asked for it. */
export interface RestChallengeInput extends Required<PasswordCredentials> {
  readonly answer: string;
  readonly reply: RestReply;
}

/** How to recognise a request for a second factor, and the endpoint that takes the answer. */
export interface RestChallenge extends RestEndpoint<RestChallengeInput> {
  /** Sees each reply to a login, whatever its status. Any truthy result means a challenge. */
  readonly when: (reply: RestReply) => unknown;
  /** What the state says to ask for. Default: `totp`. */
  readonly type?: string | ((reply: RestReply) => string);
  /** More for the state to show, so no secret. */
  readonly details?: (reply: RestReply) => Record<string, unknown>;
}

export interface RestXsrf {
  /** Default: `XSRF-TOKEN`. */
  readonly cookieName?: string;
  /** Default: `X-XSRF-TOKEN`. */
  readonly headerName?: string;
  /** Fetched to have the cookie set: before a login, and before a renewal or logout without it. */
  readonly url?: string;
  /** Supplies the value where the page cannot read the cookie. */
  readonly token?: () => string | null | undefined;
}

export interface RestBackendOptions<U = unknown> {
  /** Tells several back ends apart. Stored with each session, so keep it stable. */
  readonly name?: string;
  /** POST `{ username, password, remember }`. Only a cookie back end can do without. */
  readonly login?: string | RestEndpoint<Required<PasswordCredentials>>;
  /** POST `{ refreshToken }`. */
  readonly refresh?: string | RestEndpoint<{ token: string }>;
  /** POST `{ rememberMeToken }`. */
  readonly rememberMe?: string | RestEndpoint<{ token: string }>;
  /** GET with the access token. Default: the login reply's user, else the token's claims. */
  readonly user?: string | RestUserSource<U>;
  /** POST `{ refreshToken }` with the access token. */
  readonly logout?: string | RestEndpoint<LifecycleTokens>;
  /** POST `{ code }`, after a login that asks for a second factor. */
  readonly challenge?: RestChallenge;
  /** Where a reply keeps what the general rules do not find. */
  readonly fields?: TokenFields;
  /** What `refresh` is called with. Default: `refreshToken`. */
  readonly renewWith?: 'refreshToken' | 'accessToken';
  /** Default: `Authorization`. */
  readonly tokenHeader?: string;
  /** The word before the token, or null for none. Default: `Bearer` in `Authorization`, else none. */
  readonly scheme?: string | null;
  /** Sent to every endpoint above and with every authorised API request. */
  readonly headers?: HeaderValues | (() => HeaderValues);
  /** What an HttpOnly cookie holds: the refresh token, or the whole session. */
  readonly cookie?: 'refresh' | 'session';
  /** Default: on with `cookie`, else off. */
  readonly xsrf?: boolean | RestXsrf;
  /** Calls the endpoints. Default: the global `fetch`. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
}
