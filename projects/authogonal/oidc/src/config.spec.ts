import type { OidcBackendOptions } from './config';
import { dpop } from './dpop/dpop';
import { oidcBackend, oidcBackendOn } from './oidc-backend';
import type { Page } from './page';

describe('oidcBackend configuration', () => {
  const good = { issuer: 'https://id.example.test', clientId: 'spa' };

  const bad: [string, unknown][] = [
    ['issuer', undefined],
    ['issuer', 'id.example.test'],
    ['issuer', 'http://id.example.test'],
    ['issuer', 'http://127.0.0.1.example.test'],
    ['issuer', 'http://notlocalhost'],
    ['clientId', ''],
    ['name', 7],
    ['scope', 'profile'],
    ['scope', ['openid']],
    ['redirectUri', '/#/callback'],
    ['postLogoutRedirectUri', true],
    ['params', 'prompt=login'],
    ['tokenParams', 'audience=api'],
    ['logoutParams', { logout_uri: 7 }],
    ['relay', true],
    ['userInfo', 'no'],
    ['redirectUrl', '/callback'],
    ['mapUser', 'name'],
    ['dpop', true],
    ['dpop', dpop],
  ];
  for (const [option, value] of bad) {
    it(`names ${option} when it is ${typeof value === 'function' ? 'not called' : JSON.stringify(value)}`, () => {
      expect(() => oidcBackend({ ...good, [option]: value })).toThrowError(
        new RegExp(`oidcBackend ${option} `),
      );
    });
  }

  it('says when there is none', () => {
    expect(() => oidcBackend(undefined as unknown as OidcBackendOptions)).toThrowError(
      /must be an object/,
    );
  });

  it('allows plain HTTP on loopback', () => {
    for (const host of ['localhost:8080', 'id.localhost', '127.0.0.1', '[::1]:1']) {
      expect(oidcBackend({ ...good, issuer: `http://${host}/realms/app` }).name).toBe('oidc');
    }
  });

  it('needs no browser to be made, or to start', () => {
    expect(oidcBackendOn({} as Page, { ...good, dpop: dpop() }).resume!()).toBeUndefined();
  });
});
