import fc from 'fast-check';
import { jwt } from '../server.fixture';
import { RECEIVED_AT as NOW } from './grants.fixture';
import { readTokenReply, type TokenReplyOptions } from './read-token-reply';

const HOUR = 3_600_000;

function lifetime(fields: object, options?: TokenReplyOptions) {
  return readTokenReply({ token: 'a', ...fields }, { now: NOW, ...options }).expiresIn;
}

describe('the lifetime in a token reply', () => {
  const table: [object, number | undefined][] = [
    [{ expires_in: ' 3600 ' }, 3600],
    [{ expires_in: 900_000 }, 900_000],
    [{ expires_in: 3_153_600_000 }, 3_153_600_000],
    [{ expires_in: NOW / 1000 + 300 }, 300],
    [{ expiresIn: '15m' }, 900],
    [{ expiresIn: '7 days' }, 604_800],
    [{ expiresInMs: 1500 }, 1.5],
    [{ expires_in_minutes: 5 }, 300],
    [{ ttl: 60 }, 60],
    [{ expires: 3600 }, 3600],
    [{ expires: 86_400 }, 86_400],
    [{ expires: 2_592_000 }, 2_592_000],
    [{ expires: 300_000 }, 300],
    [{ expires: 86_400_000 }, 86_400],
    [{ expires: 2_592_000_000 }, 2_592_000],
    [{ exp: NOW / 1000 + 300 }, 300],
    [{ expires_at: 1_767_600_000 }, 374_400],
    [{ expiresAt: NOW + 300_000 }, 300],
    [{ valid_until: '2026-01-01T02:05:00+02:00' }, 300],
    [{ expiry: '2025-12-31T19:05:00.000000-0500' }, 300],
    [{ expiry: '2026-01-01 00:05:00' }, 300],
    [{ expiry: '2026-01-01 00:05:00 UTC' }, 300],
    [{ '.expires': 'Thu, 01 Jan 2026 00:05:00 GMT' }, 300],
    [{ expires_at: NOW / 1000 + 900, expires_in: 60 }, 60],
    [{ expires_in: 0, expires_at: NOW / 1000 + 900 }, 900],
    [{ expires_in: 90, access_token_expires_in: 60 }, 60],
    ...['', null, 0, '0', -1, true, 'never', '5 moons', '01/02/2026', {}, [60]].map(
      (value): [object, undefined] => [{ expires_in: value }, undefined],
    ),
    [{ expiry: '2026-13-45T00:00:00Z' }, undefined],
    [{ expiry: '2025-12-31T23:00:00Z' }, undefined],
    [{ refresh_expires_in: 60, id_token_expires_in: 60, password_expires: 60 }, undefined],
    [{ subscription: { expires_in: 60 } }, undefined],
  ];
  for (const [fields, seconds] of table) {
    it(`is ${seconds ?? 'not given'} for ${JSON.stringify(fields)}`, () => {
      expect(lifetime(fields)).toBe(seconds);
    });
  }

  it("is held against the server's Date, however wrong the device's clock", () => {
    const headers = new Headers({ Date: new Date(NOW).toUTCString() });
    const spelling = fc.constantFrom<(ms: number) => unknown>(
      (ms) => ms,
      (ms) => ms / 1000,
      (ms) => String(ms / 1000),
      (ms) => new Date(ms).toISOString(),
    );
    const skew = fc.integer({ min: -48 * HOUR, max: 48 * HOUR });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 1e8 }), spelling, skew, (seconds, spell, wrong) => {
        const fields = { expires_at: spell(NOW + seconds * 1000) };
        expect(lifetime(fields, { headers, now: NOW + wrong })).toBe(seconds);
      }),
      { seed: 4 },
    );
  });

  it("is held against a JWT's iat where Date is hidden", () => {
    const fields = { token: jwt({ iat: NOW / 1000 }), expiresAt: NOW + HOUR };
    expect(lifetime(fields, { now: NOW + 5 * HOUR })).toBe(3600);
  });

  it("is not given where the device's clock leaves only seconds, which would renew in a loop", () => {
    expect(lifetime({ expiresAt: NOW + HOUR }, { now: NOW + HOUR - 2000 })).toBeUndefined();
  });
});
