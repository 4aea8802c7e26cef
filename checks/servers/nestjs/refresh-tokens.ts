import { Injectable, UnauthorizedException } from '@nestjs/common';
import { randomText, type User } from './auth.js';

interface Session {
  readonly user: User;
  /** The one token that may still be used. Undefined once the session has ended. */
  current?: string;
}

/** Rotating refresh tokens with no grace period: a second use of one ends its session. */
@Injectable()
export class RefreshTokens {
  private readonly sessions = new Map<string, Session>();

  issue(user: User) {
    return this.next({ user });
  }

  rotate(token: string) {
    const session = this.sessions.get(token);
    if (session && session.current === token) {
      return { user: session.user, token: this.next(session) };
    }
    this.revoke(token);
    throw new UnauthorizedException();
  }

  revoke(token: string) {
    delete this.sessions.get(token)?.current;
  }

  revokeAll() {
    this.sessions.clear();
  }

  private next(session: Session) {
    session.current = randomText();
    this.sessions.set(session.current, session);
    return session.current;
  }
}
