export type { OidcClaims, OidcConfig } from './config';
export { dpop, type Dpop } from './dpop/dpop';
export { createOidcCredentials, type OidcCredentials } from './login/credentials';
export { oidcBackend } from './oidc-backend';
