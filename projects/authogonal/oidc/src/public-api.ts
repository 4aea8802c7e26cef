export type { OidcClaims, OidcBackendOptions } from './config';
export { dpop, type Dpop } from './dpop/dpop';
export { createOidcCredentials, type OidcCredentials } from './login/credentials';
export { oidcBackend } from './oidc-backend';
