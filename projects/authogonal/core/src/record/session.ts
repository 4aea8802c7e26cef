import { AuthError } from '../errors/auth-error';
import { newId } from '../platform/clock';
import { HANDOVER } from '../platform/limits';
import type { Clock } from '../platform/platform';
import type { Backend } from '../services/backend';
import { isObject } from '../services/is-object';
import { plainCopy } from '../services/plain-copy';
import type { LifecycleTokens } from '../services/tokens';
import { accessLifetime, renewalDelay, toMilliseconds } from './lifetime';
import type { Identity } from './owner';

export interface HeldToken {
  readonly token: string;
  /** By the device's clock. Absent when the lifetime is unknown. */
  readonly expiresAt?: number;
  /** Present where the reply and the JWT disagree: the earlier of their two times. */
  readonly mayExpireAt?: number;
  /** Whether the token waited before it was stored, as in a relay. Its refusal then says nothing against the refresh token. */
  readonly wasKept?: true;
}

/** One login and its current tokens. This is the stored format: see docs/internals/stored-format.md. */
export interface Session<U = unknown> extends Identity {
  readonly id: string;
  /** Present once a change of user or tenant has given these tokens a new `id`: the one that their login had. */
  readonly firstId?: string;
  /** The id of the current set of tokens. It shows a renewal even where no token is visible. The first set has the session's id. */
  readonly grant: string;
  readonly backend: string;
  readonly credentialType: string;
  readonly remember: boolean;
  readonly access?: HeldToken;
  readonly refresh?: HeldToken;
  readonly rememberMe?: HeldToken;
  readonly renewAt?: number;
  readonly backendData?: unknown;
  readonly user?: U;
  /** Orders what tabs learn of the user: the higher is the later. */
  readonly userStamp?: number;
  /** When the person logged in. */
  readonly loginAt?: number;
  /** Whether these tokens may be another user's or tenant's. No request uses them until the user has loaded. */
  readonly isUnverified?: boolean;
  /** Orders the access tokens that API replies bring: the higher came with the later request. */
  readonly accessStamp?: number;
  /** When the app last called `updateSession()` with tokens. */
  readonly updatedAt?: number;
  /** When a tab last took the turn of `checkUserEvery`. */
  readonly checkedAt?: number;
  /** Whether a login, which has yet to replace this session, has overwritten its cookie. */
  readonly hasLostCookie?: boolean;
}

const LONGEST_TOKEN = 64 * 1024;
const LONGEST_REPLY = 1024 * 1024;

/** Printable ASCII with no space at either end, which is what survives in a header. */
export function isToken(token: unknown): token is string {
  return (
    typeof token === 'string' && token.length <= LONGEST_TOKEN && /^(?! )[ -~]*[!-~]$/.test(token)
  );
}

/** Takes a reply's tokens into a session. What the reply omits is kept, with its old expiry. */
export function withTokens<U>(
  session: Omit<Session<U>, 'grant'>,
  given: LifecycleTokens,
  backend: Backend<U>,
  clock: Clock,
  givenUser?: U,
): Session<U> {
  if (!isObject(given)) throw invalidReply('is not an object');
  if (JSON.stringify(given).length > LONGEST_REPLY) throw invalidReply('is over 1 MiB');
  const { cookie } = backend;
  const reply = backend.ɵadaptTokens?.(given, givenUser) ?? given;
  const now = clock.now() - Math.max(0, given.ɵage ?? 0);
  // The default header has the scheme in front already.
  const accessToken = backend.authorize ? reply.accessToken : withoutScheme(reply.accessToken);

  const hold = (field: keyof LifecycleTokens, lifetime: number | undefined): HeldToken => {
    const token = field === 'accessToken' ? accessToken : reply[field];
    if (cookie !== 'session' && !isToken(token)) throw invalidReply(`has no usable ${field}`);
    return {
      token: cookie === 'session' ? '' : String(token),
      expiresAt: lifetime && now + lifetime,
    };
  };
  const holdOptional = (
    field: keyof LifecycleTokens,
    seconds: unknown,
    old: HeldToken | undefined,
  ): HeldToken | undefined =>
    (reply[field] ?? '') === '' ? old : hold(field, toMilliseconds(seconds));

  const lifetime = accessLifetime(isToken(accessToken) ? accessToken : '', reply.expiresIn, now);
  const refreshLifetime = reply.refreshToken ? toMilliseconds(reply.refreshExpiresIn) : undefined;
  const delay = renewalDelay(lifetime?.shorter, refreshLifetime);
  const wasKept = Math.abs(given.ɵage ?? 0) > HANDOVER;
  const access = { ...hold('accessToken', lifetime?.longer), ...(wasKept && { wasKept }) };
  const isDisputed = lifetime && lifetime.shorter < lifetime.longer;
  return {
    ...session,
    grant: given.ɵgrant ?? newId(clock),
    accessStamp: undefined,
    access: isDisputed ? { ...access, mayExpireAt: now + lifetime.shorter } : access,
    refresh: holdOptional('refreshToken', reply.refreshExpiresIn, session.refresh),
    rememberMe: holdOptional('rememberMeToken', reply.rememberMeExpiresIn, session.rememberMe),
    renewAt: delay && now + delay,
    backendData: plainCopy(reply.backendData) ?? session.backendData,
  };
}

/** Apps often keep a token as they send it, such as `Bearer abc`. */
export function withoutScheme(token: string, scheme = 'bearer'): string {
  const start = `${scheme.toLowerCase()} `;
  const hasScheme = typeof token === 'string' && token.toLowerCase().startsWith(start);
  return hasScheme ? token.slice(start.length).trim() : token;
}

/** A new session, which inherits nothing. */
export function createSession<U>(
  credentialType: string,
  remember: boolean,
  reply: LifecycleTokens,
  backend: Backend<U>,
  clock: Clock,
  givenUser?: U,
): Session<U> {
  const login = { id: newId(clock), backend: backend.name, credentialType, remember };
  return { ...withTokens(login, reply, backend, clock, givenUser), grant: login.id };
}

export function tokensOf({
  access,
  refresh,
  rememberMe,
  backendData,
}: Partial<Session>): LifecycleTokens {
  return {
    accessToken: access?.token ?? '',
    ...(refresh && { refreshToken: refresh.token }),
    ...(rememberMe && { rememberMeToken: rememberMe.token }),
    ...(backendData !== undefined && { backendData }),
  };
}

export function isLive(held: HeldToken | undefined, now: number): boolean {
  return !!held && now < (held.expiresAt ?? Infinity);
}

/** Names an access token, and holds no secret. */
export type TokenId = Pick<Session, 'grant' | 'accessStamp'>;

export function hasSameTokens(one: TokenId | undefined, other: TokenId): boolean {
  return one?.grant === other.grant;
}

/** As `hasSameTokens`, and no API reply has brought another access token since. */
export function hasSameAccess(one: TokenId | undefined, other: TokenId): boolean {
  return hasSameTokens(one, other) && one?.accessStamp === other.accessStamp;
}

/** Whether `session` has a usable access token that `other`, an earlier view of it, did not have. */
export function isFresher(session: Session, other: Session, now: number): boolean {
  const isUsable = isLive(session.access, now) && !session.isUnverified;
  return isUsable && (!hasSameTokens(session, other) || !other.access || !!other.isUnverified);
}

function invalidReply(problem: string): AuthError {
  return new AuthError('invalid-reply', `The token reply ${problem}.`);
}
