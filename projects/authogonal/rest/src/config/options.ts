import type { LifecycleTokens, PasswordCredentials, Relay } from 'authogonal/core';

/** A path such as `data.session.key`, or a function. A function for a lifetime returns seconds. */
type Place = string | ((body: Readonly<Record<string, unknown>>, headers: Headers) => unknown);

/** Says where a reply keeps each value. */
export type TokenFields = Partial<
  Record<Exclude<keyof LifecycleTokens, 'backendData' | `ɵ${string}`>, Place>
>;

/** A header whose value is null or undefined is left out. */
export type HeaderValues = Readonly<Record<string, string | null | undefined>>;

/** The long form of an endpoint. `session` holds the current tokens, where there is a session. */
export interface RestEndpoint<I> {
  /** Absolute, or relative to the document's base. */
  readonly url: string;
  /** Default: GET for `user`, else POST. */
  readonly method?: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Default: `json`. */
  readonly encoding?: 'json' | 'form';
  /** Replaces the default body. Undefined sends none; `FormData` and `URLSearchParams` go as they are. */
  readonly body?: (input: I, session?: LifecycleTokens) => unknown;
  /** For this endpoint only. They win over all others, and null removes one. */
  readonly headers?: HeaderValues | ((input: I, session?: LifecycleTokens) => HeaderValues);
  /** Further statuses by which this endpoint says no, whatever the body. */
  readonly rejectOn?: readonly number[];
  /** Changes the back end's `xsrf` for this endpoint. What it omits stays. */
  readonly xsrf?: boolean | RestXsrf;
}

/** An endpoint, or with none the login reply or the access token's claims. */
export type RestUserSource<U> = (
  | (RestEndpoint<LifecycleTokens> & {
      /** Whether a token in this endpoint's reply replaces the stored one. Default: false. */
      readonly renews?: boolean;
    })
  | {
      /** Default: the reply's `user` field, else the claims, else the reply's other fields. */
      readonly from?: 'reply' | 'claims';
    }
) & {
  /**
   * Picks or reshapes the user. It gets the endpoint's reply, the claims, or with `from: 'reply'` the
   * whole login reply. From an endpoint, null means that nobody is signed in.
   */
  readonly read?: (source: Readonly<Record<string, unknown>>) => U | null | undefined;
};

/** A reply to a login, as `challenge` sees it. */
export interface RestReply {
  /** The HTTP status. */
  readonly status: number;
  /** Across origins, only those that the server exposes. */
  readonly headers: Headers;
  /** Empty where the body is not an object. */
  readonly body: Readonly<Record<string, unknown>>;
}

/** The answer, with the login that it continues and the reply that asked for it. */
export interface RestChallengeInput extends Required<PasswordCredentials> {
  /** What the person typed. */
  readonly answer: string;
  /** The reply that asked for it, which may hold the server's ticket. */
  readonly reply: RestReply;
}

/** How to recognise a request for a second factor, and the endpoint that takes the answer. */
export interface RestChallenge extends RestEndpoint<RestChallengeInput> {
  /** Sees each reply to a login or an answer, whatever its status. Any truthy result means a challenge. */
  readonly when: (reply: RestReply) => unknown;
  /** What the state says to ask for. Default: `totp`. */
  readonly type?: string | ((reply: RestReply) => string);
  /** More for the state to show, so no secret. */
  readonly details?: (reply: RestReply) => Record<string, unknown>;
}

/** How to prove to the server that a request comes from the app's own page. */
export interface RestXsrf {
  /** Default: `XSRF-TOKEN`. */
  readonly cookieName?: string;
  /** Default: `X-XSRF-TOKEN`. */
  readonly headerName?: string;
  /** Fetched to have the cookie set: before a login, and before any other write without it. */
  readonly url?: string;
  /** Supplies the value where the page cannot read the cookie. */
  readonly token?: () => string | null | undefined;
}

/** The server's endpoints, each a URL or a `RestEndpoint`, and how it carries a session. */
export interface RestBackendOptions<U = unknown> {
  /** Tells several back ends apart. Stored with each session, so keep it stable. */
  readonly name?: string;
  /** POST `{ ...extra, username, password, remember }`. An app with no passwords can do without. */
  readonly login?: string | RestEndpoint<Required<PasswordCredentials>>;
  /** POST `{ refreshToken }`. Without it, a session lasts until the server refuses its token. */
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
  /** The header for the token. Default: `Authorization`, the only one that a redirect to another origin drops. */
  readonly tokenHeader?: string;
  /** The word before the token, or null for none. Default: `Bearer` in `Authorization`, else none. */
  readonly scheme?: string | null;
  /** The reply header in which the API sends the next access token, with or without its scheme. */
  readonly slidingToken?: string;
  /** Sent to every endpoint and with every authorised API request. */
  readonly headers?: HeaderValues | (() => HeaderValues);
  /** What an HttpOnly cookie holds: the refresh token (needs `refresh`), or the whole session (needs `user`). */
  readonly cookie?: 'refresh' | 'session';
  /** With `include`, cookies go to the endpoints and the API across origins, beside the token. */
  readonly credentials?: 'include';
  /** Sends an XSRF header with all but GET, HEAD and OPTIONS. Default: on with `cookie`, else off. */
  readonly xsrf?: boolean | RestXsrf;
  /** `workerRelay()`, so that a reload during a renewal cannot lose a rotated token. */
  readonly relay?: Relay;
  /** Calls the endpoints. Default: the global `fetch`. */
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
}
