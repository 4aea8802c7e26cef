import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { jwtVerify, SignJWT } from 'jose';
import { findUser } from './users';

export interface Tokens {
  readonly accessToken: string;
  readonly expiresIn: number;
  readonly refreshToken: string;
  /** Only for a login that asked to be remembered. */
  readonly rememberMeToken?: string;
}

/** Whose an access token is. Times are milliseconds since the epoch. */
export interface Identity {
  readonly userId: string;
  /** The user's organisation when the token was issued. */
  readonly organisationId: unknown;
  readonly expiresAt: number;
  /** When the person last proved who they are. A renewal does not move it. */
  readonly loginAt: number;
}

export type TokenKind = 'refresh' | 'rememberMe';

/** One login, and every token that descends from it. */
interface Family {
  readonly id: string;
  readonly userId: string;
  readonly remember: boolean;
}

interface Issued {
  readonly kind: TokenKind;
  readonly family: Family;
  readonly expiresAt: number;
  state: 'live' | 'spent' | 'revoked';
}

export const LIFETIME_MS: Record<TokenKind, number> = {
  refresh: 86_400_000,
  rememberMe: 30 * 86_400_000,
};

/** Tokens are kept only as digests, so that a leaked table signs nobody in. */
const digest = (token: unknown): string =>
  typeof token === 'string' ? createHash('sha256').update(token).digest('base64') : '';

/** Signed access tokens, and rotating refresh and remember-me tokens. All in memory. */
export class Sessions {
  /** When each live family's login was. */
  readonly #families = new Map<string, number>();
  readonly #issued = new Map<string, Issued>();
  #key = randomBytes(32);

  constructor(private readonly accessTokenSeconds: number) {}

  start(userId: string, remember: boolean): Promise<Tokens> {
    const family = { id: randomUUID(), userId, remember };
    this.#families.set(family.id, Date.now());
    return this.#issue(family);
  }

  async renew(kind: TokenKind, token: unknown): Promise<Tokens | undefined> {
    const issued = this.#issued.get(digest(token));
    if (issued?.kind !== kind) return undefined;
    // Two holders of one token means that it was stolen, and there is no telling which is the thief.
    if (issued.state === 'spent') this.end(token);
    if (issued.state !== 'live' || issued.expiresAt < Date.now()) return undefined;
    for (const other of this.#issued.values()) {
      if (other.family === issued.family && other.state === 'live') other.state = 'spent';
    }
    return this.#issue(issued.family);
  }

  /** Revokes the whole family of a refresh or remember-me token. */
  end(token: unknown): void {
    const family = this.#issued.get(digest(token))?.family;
    if (!family) return;
    this.#families.delete(family.id);
    for (const [key, issued] of this.#issued) {
      if (issued.family === family) this.#issued.delete(key);
    }
  }

  async identify(accessToken: string): Promise<Identity | undefined> {
    const checking = jwtVerify<{ sid: string }>(accessToken, this.#key, { algorithms: ['HS256'] });
    const claims = (await checking.catch(() => undefined))?.payload;
    const loginAt = claims && this.#families.get(claims.sid);
    if (!claims || loginAt === undefined) return undefined;
    return {
      userId: claims.sub!,
      organisationId: claims['org'],
      expiresAt: claims.exp! * 1000,
      loginAt,
    };
  }

  expireAccessTokens(): void {
    this.#key = randomBytes(32);
  }

  revokeRefreshTokens(): void {
    for (const issued of this.#issued.values()) {
      if (issued.kind === 'refresh' && issued.state === 'live') issued.state = 'revoked';
    }
  }

  ageLogins(): void {
    for (const id of this.#families.keys()) this.#families.set(id, 0);
  }

  endSessions(): void {
    this.#families.clear();
    this.#issued.clear();
  }

  async #issue(family: Family): Promise<Tokens> {
    const create = (kind: TokenKind): string => {
      const token = randomBytes(32).toString('base64url');
      const expiresAt = Date.now() + LIFETIME_MS[kind];
      this.#issued.set(digest(token), { kind, family, expiresAt, state: 'live' });
      return token;
    };
    return {
      refreshToken: create('refresh'),
      rememberMeToken: family.remember ? create('rememberMe') : undefined,
      expiresIn: this.accessTokenSeconds,
      accessToken: await new SignJWT({
        sid: family.id,
        org: findUser(family.userId)?.organisationId,
      })
        .setProtectedHeader({ alg: 'HS256' })
        .setSubject(family.userId)
        .setJti(randomUUID())
        .setIssuedAt()
        .setExpirationTime(`${this.accessTokenSeconds}s`)
        .sign(this.#key),
    };
  }
}
