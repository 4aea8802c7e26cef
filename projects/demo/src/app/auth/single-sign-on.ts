import type { AuthBackend } from 'authogonal';
import { oidcBackend } from 'authogonal/oidc';
import type { AppUser } from './app-user';

export interface SingleSignOnSettings {
  readonly issuer: string;
  readonly clientId: string;
}

export function singleSignOn({ issuer, clientId }: SingleSignOnSettings): AuthBackend<AppUser> {
  return oidcBackend<AppUser>({
    issuer,
    clientId,
    scope: 'openid profile offline_access',
    // Without it, this provider ignores `offline_access` and issues no refresh token.
    params: { prompt: 'consent' },
    mapUser: ({ sub, name = sub, bio, roles, organisationId, organisations }) => ({
      id: sub,
      name,
      bio: typeof bio === 'string' ? bio : '',
      roles: Array.isArray(roles) ? roles : [],
      organisationId: String(organisationId),
      organisations: Array.isArray(organisations) ? organisations : [],
      singleSignOn: true,
    }),
  });
}
