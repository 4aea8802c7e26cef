import type { Flow } from '../flow';
import { prepareAuthorization } from './authorization';
import type { OidcCredentials } from './credentials';
import { alreadyOver, cancelled, createTripStore, statePrefix } from './trip';

/** Sends the person to the provider. It then settles only if Back restores this page from the cache. */
export async function depart(
  flow: Flow,
  credentials: OidcCredentials,
  cancellation: AbortSignal,
  { isRetry = false } = {},
): Promise<never> {
  const { page, settings } = flow;
  const { url, trip } = await prepareAuthorization(flow, credentials, statePrefix(settings.name));
  if (cancellation.aborted) throw cancelled();

  const trips = createTripStore(page, settings.name);
  trips.save({ ...trip, isRetry });
  // The person never saw the page that retries, so Back should not stop there.
  if (isRetry) page.location.replace(url);
  else page.location.assign(url);

  await new Promise<void>((resolve) =>
    page.addEventListener('pageshow', ({ persisted }) => persisted && resolve()),
  );
  const open = trips.take();
  if (!open) throw alreadyOver();
  trips.save({ ...open, abandoned: true });
  throw cancelled();
}
