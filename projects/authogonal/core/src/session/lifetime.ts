import { readJwtClaims } from './jwt';

// Outside this range, `exp` more likely shows a wrong clock or a wrong unit than a lifetime.
const PLAUSIBLE_FROM = 30_000;
const PLAUSIBLE_TO = 3.2e11;
const SOONEST_RENEWAL = 500;

/** A positive number of seconds in milliseconds; anything else is "not given". */
export function toMilliseconds(seconds: unknown): number | undefined {
  const ms = typeof seconds === 'number' || typeof seconds === 'string' ? +seconds * 1000 : 0;
  return ms > 0 && ms < Infinity ? ms : undefined;
}

/** How long an access token lives from receipt, by what depends least on the device's clock. */
export function accessLifetime(token: string, expiresIn: unknown, now: number): number | undefined {
  const stated = toMilliseconds(expiresIn);
  if (stated) return stated;
  const claims = readJwtClaims(token);
  const exp = toMilliseconds(claims?.['exp']) ?? NaN;
  const span = exp - (toMilliseconds(claims?.['iat']) ?? NaN);
  if (span > 0 && span < PLAUSIBLE_TO) return span;
  const left = exp - now;
  return left >= PLAUSIBLE_FROM && left < PLAUSIBLE_TO ? left : undefined;
}

/** The fixed part of the margin covers servers that round `exp` down to a whole second. */
export function renewalDelay(lifetime: number): number {
  const margin = Math.min(60_000, lifetime / 2, 1_500 + lifetime / 10);
  return Math.max(SOONEST_RENEWAL, lifetime - margin);
}
