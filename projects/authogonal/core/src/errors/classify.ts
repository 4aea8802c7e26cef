import { AuthError, isOutage } from './auth-error';

/**
 * Decides what a service's error means. After `'rejection'`, Authogonal erases the token. After
 * `'outage'`, it keeps the token. Return `undefined` to use the default rules.
 */
export type ErrorClassifier = (error: unknown) => 'rejection' | 'outage' | undefined;

type HeaderBag = { get?(name: string): unknown } & Record<string, unknown>;

/** The fields on which HttpClient, fetch, axios and SuperAgent report a failure. */
interface Failure {
  status?: unknown;
  headers?: HeaderBag;
  response?: Failure;
}

const LONGEST_RETRY_AFTER = 3_600_000;

export function statusOf(error: unknown): number | undefined {
  const { status, response } = (error ?? {}) as Failure;
  return [status, response?.status].find((value) => typeof value === 'number');
}

/** Only our own messages pass: a foreign one may quote a URL or a body with a token in it. */
export function toOutage(error: unknown): AuthError {
  if (error instanceof AuthError && isOutage(error)) return error;
  const status = statusOf(error);
  // HttpClient reports a body that does not parse as an error with the success status.
  return (status && status < 300) || error instanceof SyntaxError
    ? new AuthError('invalid-reply', "The server's reply could not be read.")
    : new AuthError('unavailable', `The server is unavailable${status ? ` (${status})` : ''}.`);
}

/** Reads `Headers`, `HttpHeaders` or a plain object. `name` is in lower case. Empty if absent. */
export function headerOf(headers: object | undefined, name: string): string {
  const bag = (headers ?? {}) as HeaderBag;
  const plain = Object.entries(bag).find(([key]) => key.toLowerCase() === name)?.[1];
  return String(bag.get?.(name) ?? plain ?? '');
}

/** The seconds that a failed call's server asked to wait, if it did. */
export function askedWait(error: unknown, now: number): number | undefined {
  const { response, headers = response?.headers } = (error ?? {}) as Failure;
  const value = headerOf(headers, 'retry-after');
  // A date is held against the server's own clock where that is readable.
  const serverTime = Date.parse(headerOf(headers, 'date')) || now;
  const inHeader = isNaN(+value) ? (Date.parse(value) - serverTime) / 1000 : +value;
  const seconds = (error instanceof AuthError && error.retryAfter) || inHeader;
  return seconds > 0 && seconds < Infinity ? Math.ceil(seconds) : undefined;
}

/** How long to hold off after a failed call, in milliseconds. 0 where the server did not say. */
export function retryAfterOf(error: unknown, now: number): number {
  return Math.min((askedWait(error, now) ?? 0) * 1000, LONGEST_RETRY_AFTER);
}
