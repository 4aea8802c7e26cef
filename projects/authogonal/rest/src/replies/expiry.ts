import type { Field, Role } from './fields';

/** What a point in time is held against. */
export interface Reference {
  readonly now: number;
  /** Whether `now` is by the server's clock. */
  readonly trusted: boolean;
}

const EXPIRY_STEM =
  /^(?:auth|jwt|session)?(?:token)?(?:exp|expires?|expiry|expiration|ttl|lifetime|maxage|valid(?:until|to|for))(?:in|after|at|on|date|time|stamp|utc|unix|epoch|ms|millis|milliseconds|s|secs?|seconds|mins?|minutes|hours|days){0,3}$/;
const NAMES_SECONDS = /(in|after|for|ttl|lifetime|maxage)$/;
const NAMES_INSTANT =
  /(at|[^i]on|date|stamp|until|to|utc|unix|epoch)(ms|millis|milliseconds|seconds)?$/;
const UNITS: [RegExp, number][] = [
  [/(ms|millis|milliseconds?)$/, 0.001],
  [/(^s|secs?|seconds?)$/, 1],
  [/(^m|mins?|minutes?)$/, 60],
  [/(^h|hours?)$/, 3_600],
  [/(^d|days?)$/, 86_400],
];
const ISO_DATE = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d[\d:.]*) ?(Z|UTC|[+-]\d\d:?\d\d)?$/i;

const EPOCH_SECONDS_FROM = 1e9;
const EPOCH_MILLISECONDS_FROM = 1e12;
const DAY = 86_400;
/** Less than this, by the device's clock, more likely shows a wrong clock than a lifetime. */
const PLAUSIBLE_FROM = 30;

/** A role's lifetime in seconds. `group` holds the access token: an expiry elsewhere is not its. */
export function findLifetime(
  fields: readonly Field[],
  role: Role,
  group: string,
  reference: Reference,
): number | undefined {
  const distance = (field: Field): number => (field.role ? 0 : field.group === group ? 1 : 2);
  const expiries = fields
    .filter((field) => (field.role ?? 'access') === role && EXPIRY_STEM.test(field.stem))
    .filter((field) => field.role ?? (field.group === group || !field.group))
    .sort((a, b) => distance(a) - distance(b));
  // A duration goes first, since it depends on no clock.
  const durations = expiries.filter((field) => instantOf(field) === undefined);
  return [...durations, ...expiries].map((field) => lifetimeOf(field, reference)).find(Boolean);
}

/** Seconds from now. What is empty, zero, past or unreadable is "not given". */
export function lifetimeOf(field: Field, { now, trusted }: Reference): number | undefined {
  const instant = instantOf(field);
  const seconds = instant === undefined ? durationOf(field) : (instant - now) / 1000;
  const plausible = instant === undefined || trusted || seconds >= PLAUSIBLE_FROM;
  return plausible && seconds > 0 && seconds < Infinity ? seconds : undefined;
}

function quantityOf(value: unknown): [amount: number, unit: string] {
  if (typeof value === 'number') return [value, ''];
  const text = typeof value === 'string' ? value.trim().toLowerCase() : '';
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/.exec(text) ?? [];
  return [Number(amount), unit];
}

function instantOf({ stem, value }: Field): number | undefined {
  const [amount, unit] = quantityOf(value);
  if (Number.isNaN(amount)) return typeof value === 'string' ? parseDate(value.trim()) : undefined;
  if (unit || amount < EPOCH_SECONDS_FROM) return undefined;
  if (amount >= EPOCH_MILLISECONDS_FROM) return amount;
  // Weeks in milliseconds are as large as epoch seconds, but they are whole hours.
  return amount % 3_600_000 || NAMES_INSTANT.test(stem) ? amount * 1000 : undefined;
}

/** `Date.parse` alone would guess at 01/02/2026, and take a time with no zone as the device's. */
function parseDate(text: string): number | undefined {
  const [, day, time, zone = 'Z'] = ISO_DATE.exec(text) ?? [];
  const offset = zone.replace(/^(utc|z)$/i, 'Z').replace(/(\d\d)(\d\d)$/, '$1:$2');
  if (day) return Date.parse(`${day}T${time}${offset}`);
  return text.endsWith(' GMT') ? Date.parse(text) : undefined;
}

function durationOf({ stem, value }: Field): number {
  const [amount, unit] = quantityOf(value);
  const stated = UNITS.find(([pattern]) => pattern.test(unit || stem));
  if (stated) return stated[1] < 1 ? amount / 1000 : amount * stated[1];
  if (unit) return NaN;
  if (NAMES_SECONDS.test(stem)) return amount;
  // With no unit in sight, 900000 is a round 15 minutes, while 2592000 is a round 30 days.
  const roundInSeconds = amount % DAY === 0 && amount <= 366 * DAY;
  return amount >= 60_000 && amount % 1000 === 0 && !roundInSeconds ? amount / 1000 : amount;
}
