import type { LifecycleTokens } from '../services/tokens';

export const PASSWORD = 'SECRET-password';

export interface Family {
  readonly user: string;
  readonly remember: boolean;
  revoked: boolean;
}

export interface Issued {
  readonly family: Family;
  readonly expiresAt: number;
  spent: boolean;
}

/** A login API whose tokens rotate, and where using one twice revokes all that its login issued. */
export class ModelServer {
  /** Lifetimes in seconds. */
  lifetimes = { access: 300, refresh: 86_400, rememberMe: 2_592_000 };
  readonly issued = new Map<string, Issued>();
  /** One for each login, in order. */
  readonly families: Family[] = [];
  readonly reused: string[] = [];

  constructor(private readonly now: () => number) {}

  login(user: string, password: string, remember: boolean): LifecycleTokens {
    if (password !== PASSWORD) throw { status: 401 };
    const family = { user, remember, revoked: false };
    this.families.push(family);
    return this.issue(family);
  }

  renew(token: string): LifecycleTokens {
    const issued = this.issued.get(token);
    if (issued?.spent) {
      this.reused.push(token);
      issued.family.revoked = true;
    }
    const valid = this.check(token);
    valid.spent = true;
    return this.issue(valid.family);
  }

  user(token: string): { name: string } {
    return { name: this.check(token).family.user };
  }

  logout({ accessToken }: LifecycleTokens): void {
    const issued = this.issued.get(accessToken);
    if (issued) issued.family.revoked = true;
  }

  /** Whether any of a login's tokens of this kind has yet to expire. */
  hasLive(family: Family, kind: keyof ModelServer['lifetimes']): boolean {
    return [...this.issued].some(
      ([token, issued]) =>
        issued.family === family && token.includes(`-${kind}-`) && this.now() < issued.expiresAt,
    );
  }

  /** Makes the server forget every token of one kind. */
  forget(kind: keyof ModelServer['lifetimes']): void {
    for (const [token, issued] of this.issued) {
      if (token.includes(`-${kind}-`)) this.issued.set(token, { ...issued, expiresAt: -Infinity });
    }
  }

  /** Makes the server forget every token of one login, as a change of password does. */
  forgetFamily(family: Family): void {
    for (const [token, issued] of this.issued) {
      if (issued.family === family) this.issued.set(token, { ...issued, expiresAt: -Infinity });
    }
  }

  private check(token: string): Issued {
    const issued = this.issued.get(token);
    if (!issued || issued.family.revoked || this.now() >= issued.expiresAt) throw { status: 401 };
    return issued;
  }

  /** New tokens for a login, as after a change of password. */
  issue(family: Family): LifecycleTokens {
    const { access, refresh, rememberMe } = this.lifetimes;
    const mint = (kind: keyof ModelServer['lifetimes']): string => {
      const token = `SECRET-${kind}-${family.user}-${this.issued.size}`;
      this.issued.set(token, {
        family,
        expiresAt: this.now() + this.lifetimes[kind] * 1000,
        spent: false,
      });
      return token;
    };
    return {
      accessToken: mint('access'),
      expiresIn: access,
      refreshToken: mint('refresh'),
      refreshExpiresIn: refresh,
      ...(family.remember && {
        rememberMeToken: mint('rememberMe'),
        rememberMeExpiresIn: rememberMe,
      }),
    };
  }
}
