import { randomUUID } from 'node:crypto';

/** One login, through all its renewals. */
export interface Session {
  readonly user: string;
  accessToken?: string;
  refreshToken?: string;
  revoked?: boolean;
}

export interface Tokens {
  readonly accessToken: string;
  readonly refreshToken: string;
}

/** The sessions of a fixture server, each found by any token that it has ever had. */
export class Sessions {
  private readonly byToken = new Map<string | undefined, Session>();

  /** Finds the session even if the token is spent or expired. */
  find(token: string | undefined): Session | undefined {
    return this.byToken.get(token);
  }

  /** Finds the session only if this access token still works. */
  authenticate(accessToken: string | undefined): Session | undefined {
    const session = this.find(accessToken);
    return session?.accessToken === accessToken && !session?.revoked ? session : undefined;
  }

  /** Replaces both tokens of the session. */
  rotate(session: Session): Tokens {
    const tokens = { accessToken: randomUUID(), refreshToken: randomUUID() };
    Object.assign(session, tokens);
    this.byToken.set(tokens.accessToken, session).set(tokens.refreshToken, session);
    return tokens;
  }

  all(): Session[] {
    return [...new Set(this.byToken.values())];
  }
}
