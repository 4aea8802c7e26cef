import type { Flow } from '../flow';
import { prepareAuthorization } from './authorization';
import type { OidcCredentials } from './credentials';
import { cancelled, createTripStore, statePrefix } from './trip';

/** Sends the person to the provider. It then settles only if Back brings this very page to life again. */
export async function depart(
  flow: Flow,
  credentials: OidcCredentials,
  cancellation: AbortSignal,
): Promise<never> {
  const { page, settings } = flow;
  const { url, trip } = await prepareAuthorization(flow, credentials, statePrefix(settings.name));
  if (cancellation.aborted) throw cancelled();

  const trips = createTripStore(page, settings.name);
  trips.save(trip);
  page.location.assign(url);

  await new Promise<void>((resolve) =>
    page.addEventListener('pageshow', ({ persisted }) => persisted && resolve()),
  );
  const open = trips.take();
  if (open) trips.save({ ...open, abandoned: true });
  throw cancelled();
}
