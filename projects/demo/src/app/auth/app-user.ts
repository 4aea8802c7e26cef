export interface Organisation {
  readonly id: string;
  readonly name: string;
}

export interface AppUser {
  readonly id: string;
  readonly name: string;
  readonly bio?: string;
  readonly roles: readonly string[];
  /** The organisation that the user works in now. */
  readonly organisationId: string;
  readonly organisations: readonly Organisation[];
  /** Set where the session came from the provider, which is then the one to ask again. */
  readonly singleSignOn?: boolean;
}

// With this, `injectAuth()` and the guards know the user's type.
declare module 'authogonal/core' {
  interface Register {
    user: AppUser;
  }
}

export function isAdmin(user: AppUser): boolean {
  return user.roles.includes('admin');
}
