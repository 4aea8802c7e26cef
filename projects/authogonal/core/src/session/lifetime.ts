import { readJwtClaims } from './jwt';

// Outside this range, `exp` more likely shows a wrong clock or a wrong unit than a lifetime.
const PLAUSIBLE_FROM = 30_000;
const PLAUSIBLE_TO = 3.2e11;
const SOONEST_RENEWAL = 500;
const LONGEST_MARGIN = 60_000;
/** Some servers round `exp` down to a whole second. */
const ROUNDING_ALLOWANCE = 1_500;
const WORST_CLOCK_ERROR = 86_400_000;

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

/** When a JWT is over even if the device's clock is hours ahead. Infinity for any other token. */
export function latestEnd(token: string): number {
  const exp = toMilliseconds(readJwtClaims(token)?.['exp']) ?? Infinity;
  return exp + WORST_CLOCK_ERROR;
}

/** How long after its receipt a token is renewed. */
export function renewalDelay(lifetime: number): number {
  const wantedMargin = lifetime / 10 + ROUNDING_ALLOWANCE;
  const margin = Math.min(wantedMargin, LONGEST_MARGIN, lifetime / 2);
  return Math.max(SOONEST_RENEWAL, lifetime - margin);
}
