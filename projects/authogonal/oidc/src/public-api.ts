export type { OidcClaims, OidcBackendOptions } from './config';
export type { Dpop } from './dpop-option';
export { dpop } from './dpop/dpop';
export { createOidcCredentials, type OidcCredentials } from './login/credentials';
export { oidcBackend } from './oidc-backend';
