import { TestBed } from '@angular/core/testing';
import { Router, UrlSegment, UrlSegmentGroup, UrlTree } from '@angular/router';
import fc from 'fast-check';
import { describeBoth } from '../app.fixture';
import { readReturnUrl, withReturnUrl } from './return-url';
import { routedApp } from './routed-app.fixture';

const SEEDED = { seed: 18, numRuns: 2_000 };
const APP = 'https://app.example.test';
const HOSTILE = [
  'https://evil.test',
  '//evil.test',
  '///evil.test',
  '/\\evil.test',
  '\\\\evil.test',
  '/\t/evil.test',
  '/\n/evil.test',
  ' //evil.test',
  'https://app.example.test@evil.test',
  'https://app.example.test.evil.test',
  'HTTPS://APP.EXAMPLE.TEST:443/',
  'javascript:alert(1)',
  'data:text/html,x',
  '../projects',
  'projects',
  '',
];

// These are string checks: nothing is sent anywhere.
describeBoth('The return URL', () => {
  // The router reports the URLs that it cannot parse or match.
  beforeEach(() => {
    spyOn(console, 'warn');
    spyOn(console, 'error');
  });

  const read = (returnUrl: unknown) =>
    readReturnUrl(TestBed.inject(Router), new UrlTree(undefined, { returnUrl }));

  it('is refused where it could leave the app, or is given twice', () => {
    expect([...HOSTILE, ['/a', '/b'], undefined].filter(read)).toEqual([]);
  });

  it('stays on the origin, whatever it is made of', () => {
    const pieces = [...'/\\.():;?#@%= \t', '//', '..', '%2F', '%5c', 'evil.test', 'primary:', 'é'];
    const text = fc.array(fc.constantFrom(...pieces, ...HOSTILE), { maxLength: 8 });
    let accepted = 0;
    fc.assert(
      fc.property(text, (parts) => {
        const back = read(`/${parts.join('')}`);
        if (back) accepted++;
        return !back || new URL(String(back), APP).origin === APP;
      }),
      SEEDED,
    );
    expect(accepted).toBeGreaterThan(200);
  });

  it('carries any path, query and fragment through the login URL', () => {
    const router = TestBed.inject(Router);
    const word = fc.string({ unit: 'grapheme', minLength: 1, maxLength: 6 });
    const roundTrip = fc.property(word, word, word, word, (path, matrix, query, fragment) => {
      const primary = new UrlSegmentGroup([new UrlSegment(path, { matrix })], {});
      const attempted = new UrlTree(new UrlSegmentGroup([], { primary }), { query }, fragment);
      const login = router.parseUrl(String(withReturnUrl(router, '/login', attempted)));
      return String(readReturnUrl(router, login)) === String(attempted);
    });
    expect(() => fc.assert(roundTrip, SEEDED)).not.toThrow();
  });

  for (const returnUrl of ['//evil.test', '/no/such/route', '/login?returnUrl=/login', '/%']) {
    it(`gives way to home when it is ${returnUrl}`, async () => {
      const login = `/login?returnUrl=${encodeURIComponent(returnUrl)}`;
      const app = routedApp([], { homeUrl: '/about' });
      await app.go(login);
      await app.login();
      expect(await app.url()).toBe('/about');
      await app.go('/projects');
      expect(await app.go(login)).toBe('/about');
    });
  }

  it("does not turn the app's own failed navigations into a trip home", async () => {
    const app = routedApp();
    await app.go('/projects');
    await app.login();
    await app.url();
    expect(await app.go('/no/such/route')).toBe('/projects');
  });
});
