import { ɵconfigError as configError, ɵisObject as isObject } from 'authogonal/core';
import type { Dpop } from './dpop-option';

/** What the provider says about the person: the ID token's claims, with user info laid over them. */
export interface OidcClaims {
  readonly sub: string;
  readonly name?: string;
  readonly preferred_username?: string;
  readonly email?: string;
  readonly [claim: string]: unknown;
}

export interface OidcBackendOptions<U = OidcClaims> {
  /** As the provider's discovery document names it. HTTPS, or HTTP on loopback. */
  readonly issuer: string;
  /** A public client's ID. */
  readonly clientId: string;
  /** Where the provider sends the person after a login. It needs no route. Default: the app's root. */
  readonly redirectUri?: string;
  /** The same after a logout. `false` stays in the app, and leaves the provider's own session open. */
  readonly postLogoutRedirectUri?: string | false;
  /** Default: `openid profile email`. Most providers issue a refresh token only for `offline_access`. */
  readonly scope?: string;
  /** Further parameters for each authorization request, such as `audience` or `prompt`. */
  readonly params?: Readonly<Record<string, string>>;
  /** `false` takes the user from the ID token alone, for access tokens that only the API accepts. */
  readonly userInfo?: boolean;
  /** Default: the user is the claims. */
  readonly mapUser?: (claims: OidcClaims) => U | PromiseLike<U>;
  /** Pass `dpop()` to bind the tokens to a key that cannot leave this browser. */
  readonly dpop?: Dpop;
  /** The back end's name, and the credential type that it answers. Default: `oidc`. */
  readonly name?: string;
}

export type Settings<U = unknown> = OidcBackendOptions<U> &
  Required<Pick<OidcBackendOptions<U>, 'name' | 'scope'>>;

const OPTIONS: readonly string[] = [
  'issuer',
  'clientId',
  'redirectUri',
  'postLogoutRedirectUri',
  'scope',
  'params',
  'userInfo',
  'mapUser',
  'dpop',
  'name',
] satisfies (keyof OidcBackendOptions)[];

const LOOPBACK = /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/;

export function isSecureUrl(url: unknown): boolean {
  try {
    const { protocol, hostname } = new URL(url as string);
    return protocol === 'https:' || (protocol === 'http:' && LOOPBACK.test(hostname));
  } catch {
    return false;
  }
}

export function readConfig<U>(config: OidcBackendOptions<U>): Settings<U> {
  check('config', isObject(config), 'must be an object');
  for (const option of Object.keys(config)) {
    check(option, OPTIONS.includes(option), `is not an option. These are: ${OPTIONS.join(', ')}`);
  }
  const { name = 'oidc', scope = 'openid profile email' } = config;
  const { issuer, clientId, redirectUri = '/', postLogoutRedirectUri = '/', params = {} } = config;
  const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';

  check('issuer', isSecureUrl(issuer), 'must be an https URL, or http on loopback');
  for (const [option, value] of Object.entries({ clientId, name, scope, redirectUri })) {
    check(option, isText(value), 'must be a string that is not empty');
  }
  check('scope', scope.split(' ').includes('openid'), 'must include openid');
  check('redirectUri', !redirectUri.includes('#'), 'must have no fragment');
  check(
    'postLogoutRedirectUri',
    postLogoutRedirectUri === false || isText(postLogoutRedirectUri),
    'must be a URL or false',
  );
  check('params', isObject(params), 'must be an object');
  check('userInfo', typeof (config.userInfo ?? true) === 'boolean', 'must be true or false');
  check('mapUser', !config.mapUser || typeof config.mapUser === 'function', 'must be a function');
  check('dpop', !config.dpop || !!config.dpop.ɵsend, 'takes the result of dpop()');
  return { ...config, name, scope };
}

function check(option: string, holds: boolean, problem: string): void {
  if (!holds) throw configError(`oidcBackend ${option}`, problem);
}
