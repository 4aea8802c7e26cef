import { AuthError, type LifecycleTokens } from 'authogonal/core';
import {
  authorizationCodeGrantRequest,
  AuthorizationResponseError,
  None,
  processAuthorizationCodeResponse,
  validateAuthResponse,
} from 'oauth4webapi';
import { appRoot, type Page } from '../page';
import { bodyOf, invalidReply } from '../provider/failures';
import type { Provider } from '../provider/provider';
import { onProviderTime, toTokens } from '../provider/tokens';
import { cancelled, createTripStore, statePrefix, type Trip } from './trip';

/** How the person came back. With no `query`, it was without the provider's answer. */
export interface Arrival {
  readonly trip?: Trip;
  readonly query?: string;
}

const LONGEST_DESCRIPTION = 300;

/** Synchronous, so that the address is clean before a router reads it. */
export function takeArrival(page: Page, name: string): Arrival | undefined {
  const { search: query, pathname } = page.location;
  const params = new URLSearchParams(query);
  const trips = createTripStore(page, name);
  const trip = trips.take();
  const awaited = trip && !trip.abandoned;

  const isCallback =
    (params.has('code') || params.has('error')) &&
    (params.get('state')?.startsWith(statePrefix(name)) ||
      (awaited && pathname === new URL(trip.redirectUri).pathname));
  if (isCallback) {
    page.history.replaceState(null, '', trip?.returnUrl ?? appRoot(page));
    return { trip, query };
  }
  if (trip) trips.save({ ...trip, abandoned: true });
  return awaited ? {} : undefined;
}

export async function exchangeCode(
  discover: () => Promise<Provider>,
  { trip, query }: Arrival,
): Promise<LifecycleTokens> {
  if (!trip) throw cancelled(query && ': it began in another tab, or is already over');
  const provider = await discover();
  const { server, client, send } = provider;
  const params = readCallback(provider, new URLSearchParams(query), trip.state);

  const response = await send('token', trip.keyId, (options) =>
    authorizationCodeGrantRequest(
      server,
      client,
      None(),
      params,
      trip.redirectUri,
      trip.verifier,
      options,
    ),
  ).catch((error: unknown) => {
    // With its status, a refused code would be reported as a wrong password.
    throw error instanceof AuthError ? new AuthError(error.code, error.message) : error;
  });

  const timed = onProviderTime(client, response, (await bodyOf(response))['id_token']);
  const expected = { expectedNonce: trip.nonce, maxAge: trip.maxAge, requireIdToken: true };
  const reply = await processAuthorizationCodeResponse(server, timed, response, expected).catch(
    invalidReply,
  );
  return toTokens(reply, trip);
}

function readCallback(
  { server, client }: Provider,
  params: URLSearchParams,
  state: string,
): URLSearchParams {
  try {
    const valid = validateAuthResponse(server, client, params, state);
    if (!valid.get('code')) throw new Error('"code" is empty');
    return valid;
  } catch (error) {
    if (!(error instanceof AuthorizationResponseError)) return invalidReply(error as Error);
    // The state has matched, so these are the provider's words and not a stranger's.
    const words = (error.error_description || error.error).slice(0, LONGEST_DESCRIPTION);
    throw error.error === 'access_denied'
      ? cancelled(` or denied (${words})`)
      : new AuthError('provider-error', `The sign-in provider reported an error (${words}).`);
  }
}
