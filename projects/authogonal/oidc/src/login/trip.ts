import { AuthError } from 'authogonal/core';
import type { Page } from '../page';

/** What a login needs to remember while the person is at the provider. */
export interface Trip {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
  readonly redirectUri: string;
  readonly returnUrl: string;
  readonly remember: boolean;
  /** The credentials' parameters, for a second try. */
  readonly params?: Record<string, string>;
  /** This is the second try. There is no third. */
  readonly isRetry?: boolean;
  readonly maxAge?: number;
  readonly keyId?: string;
  readonly resource?: string;
  /** The person came back without an answer. The trip is kept, since Forward may yet finish it. */
  readonly abandoned?: boolean;
}

/** Holds one trip in sessionStorage, so that logins in two tabs do not meet. */
export interface TripStore {
  save(trip: Trip): void;
  /** Reads and erases in one synchronous step, so that no code is exchanged twice. */
  take(): Trip | undefined;
}

/** One for each back end, by its name. */
export function createTripStore(page: Page, name: string): TripStore {
  const key = `authogonal.oidc.${name}`;
  return {
    save(trip): void {
      try {
        page.sessionStorage.setItem(key, JSON.stringify(trip));
      } catch {
        throw new AuthError('unavailable', 'Signing in needs storage, which the browser blocks.');
      }
    },
    take(): Trip | undefined {
      try {
        const stored = page.sessionStorage.getItem(key);
        page.sessionStorage.removeItem(key);
        const trip = JSON.parse(stored!) as Trip;
        return trip.state ? trip : undefined;
      } catch {
        return undefined;
      }
    },
  };
}

/** Starts each `state`, to tell this back end's callbacks from other URLs that have a `code`. */
export function statePrefix(name: string): string {
  return `${name}.`;
}

/** The person, or the app, gave the login up. */
export function cancelled(): AuthError {
  return new AuthError('login-cancelled', 'The sign-in was cancelled.');
}

/** For a login that this tab no longer knows, as after Back. The core reports it only to a guest. */
export function alreadyOver(): AuthError {
  const message = 'The sign-in was cancelled: it began in another tab, or is already over.';
  return Object.assign(new AuthError('login-cancelled', message), { ɵisObsolete: true });
}

/**
 * Whether the provider asks for the same login once more. Keycloak does when its form was open for
 * too long. The person is usually signed in there by then, so the second try needs nothing from them.
 */
export function needsRetry(trip: Trip, callbackUrl: string): boolean {
  const answer = new URL(callbackUrl).searchParams;
  const isTemporary = answer.get('error') === 'temporarily_unavailable';
  return isTemporary && answer.get('state') === trip.state && !trip.isRetry;
}
