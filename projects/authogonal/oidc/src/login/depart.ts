import { ɵconfigError as configError } from 'authogonal/core';
import {
  calculatePKCECodeChallenge,
  generateRandomCodeVerifier,
  generateRandomNonce,
  generateRandomState,
} from 'oauth4webapi';
import type { Settings } from '../config';
import { leaveFor, type Page, redirectUriOf, urlInApp } from '../page';
import type { Provider } from '../provider/provider';
import type { OidcCredentials } from './credentials';
import { cancelled, createTripStore, statePrefix, type Trip } from './trip';

/** Sends the person to the provider. It settles only if Back brings this very page to life again. */
export async function depart(
  discover: () => Promise<Provider>,
  settings: Settings,
  page: Page,
  credentials: OidcCredentials,
): Promise<never> {
  if (!page.isSecureContext) throw configError('oidcBackend', 'needs a page on https or loopback');
  const { name, clientId, scope, dpop } = settings;
  const redirectUri = redirectUriOf(page, settings.redirectUri);
  if (new URL(redirectUri).origin !== page.location.origin) {
    throw configError('oidcBackend redirectUri', `must be on this origin, ${page.location.origin}`);
  }

  const params = { ...settings.params, ...credentials.params };
  const trip: Trip = {
    state: statePrefix(name) + generateRandomState(),
    nonce: generateRandomNonce(),
    verifier: generateRandomCodeVerifier(),
    redirectUri,
    returnUrl: urlInApp(page, credentials.returnUrl) ?? page.location.href,
    remember: !!credentials.remember,
    maxAge: params['max_age'] === undefined ? undefined : Number(params['max_age']),
    keyId: await dpop?.ɵkeyId(),
  };
  const challenge = await calculatePKCECodeChallenge(trip.verifier);
  const { server } = await discover();

  const trips = createTripStore(page, name);
  trips.save(trip);
  leaveFor(page, server.authorization_endpoint!, {
    scope,
    ...params,
    response_type: 'code',
    // The default for codes, and the only one that the callback reads.
    response_mode: undefined,
    client_id: clientId,
    redirect_uri: redirectUri,
    state: trip.state,
    nonce: trip.nonce,
    code_challenge: challenge,
    code_challenge_method: 'S256',
    dpop_jkt: trip.keyId,
  });

  await new Promise<void>((resolve) =>
    page.addEventListener('pageshow', ({ persisted }) => persisted && resolve()),
  );
  const open = trips.take();
  if (open) trips.save({ ...open, abandoned: true });
  throw cancelled();
}
