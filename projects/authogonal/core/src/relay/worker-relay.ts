import { warnOnce } from '../platform/warn-once';
import { browserHost, hasLastingWorkers } from './browser-host';
import { BLOCKED } from './sender';
import { createRelay, type Relay } from './relay';

/**
 * For the `relay` option of `restBackend` and `oidcBackend`. Sends each renewal from a worker that
 * outlives the page and keeps the reply for the next one, so that a reload or a closed tab cannot
 * lose a rotated refresh token. Where the browser or the content security policy allows no such
 * worker, the page sends the request itself. Call it once, and share it among back ends.
 */
export function workerRelay(): Relay {
  return hasLastingWorkers() ? createRelay(browserHost()) : noRelay();
}

/** Leaves storage alone: in WebKit, a page that navigates during a transaction can block the database. */
function noRelay(): Relay {
  const warn = warnOnce(`workerRelay() ${BLOCKED}.`);
  return {
    ɵlink: () => ({
      wrap: (backend) => backend,
      renew(_token, exchange): ReturnType<typeof exchange> {
        warn();
        return exchange((url, init) => fetch(url, init));
      },
    }),
  };
}
