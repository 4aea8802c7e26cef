import { ɵreadJwtClaims as readJwtClaims } from 'authogonal/core';
import type { AuthorizationServer } from 'oauth4webapi';
import { invalidReply } from './failures';

// A provider that serves many tenants at one address, such as Microsoft Entra's /organizations,
// publishes an issuer with a placeholder. Each ID token names its tenant in `tid`, and its `iss`
// must be the issuer with that tenant in place.
const PLACEHOLDER = '{tenantid}';
const TENANT = /^[\w-][\w.-]*$/;

/** Whether `issuer` is the `template` with one tenant in place, which may not touch the origin. */
export function fitsTemplate(template: unknown, issuer: string): template is string {
  if (typeof template !== 'string') return false;
  const [before = '', after, ...more] = template.split(PLACEHOLDER);
  const isInPath = /^https?:\/\/[^/]+\//.test(before);
  if (after === undefined || more.length || !isInPath) return false;
  const tenant = issuer.slice(before.length, issuer.length - after.length);
  return issuer.startsWith(before) && issuer.endsWith(after) && TENANT.test(tenant);
}

/** The server that a callback with this `iss` parameter is held against. */
export function serverOfCallback(server: AuthorizationServer, iss: string): AuthorizationServer {
  return fitsTemplate(server.issuer, iss) ? { ...server, issuer: iss } : server;
}

/** The server that this ID token is held against. */
export function serverOfToken(server: AuthorizationServer, idToken: unknown): AuthorizationServer {
  if (!server.issuer.includes(PLACEHOLDER)) return server;
  const tenant = readJwtClaims(String(idToken))?.['tid'];
  if (typeof tenant !== 'string' || !TENANT.test(tenant)) {
    invalidReply(new Error('the ID token has no usable "tid" (tenant) claim'));
  }
  return { ...server, issuer: server.issuer.replace(PLACEHOLDER, tenant) };
}
