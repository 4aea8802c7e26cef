export interface AppUser {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly string[];
}

export function isAdmin(user: AppUser): boolean {
  return user.roles.includes('admin');
}
