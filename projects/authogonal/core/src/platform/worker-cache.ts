import { unlessBlocked } from './cookie-flags';
import type { WorkerCache } from './platform';

/** Angular's service worker passes on a request that has this in its query. A header would need CORS. */
export const BYPASS_WORKER = 'ngsw-bypass';
const DATA_CACHE = /^ngsw:.*:data:.*:cache$/;

/** An app may import Angular's worker into a script of its own, so any worker may be that one. */
function isInUse(): boolean {
  return !!unlessBlocked(() => navigator.serviceWorker?.controller);
}

export function createWorkerCache(): WorkerCache {
  // Kept until it changes, since asking the browser would add a tenth to the time of each request.
  let known: boolean | undefined;

  function ask(): boolean {
    const forget = (): void => (known = undefined);
    unlessBlocked(() =>
      navigator.serviceWorker.addEventListener('controllerchange', forget, { once: true }),
    );
    return isInUse();
  }

  return { isInUse: () => (known ??= ask()), empty: emptyDataCaches };
}

async function emptyDataCaches(): Promise<void> {
  for (const name of await caches.keys()) {
    if (!DATA_CACHE.test(name)) continue;
    // Entry by entry: the worker keeps each cache open, and would go on using a deleted one.
    const cache = await caches.open(name);
    const requests = await cache.keys();
    await Promise.all(requests.map((request) => cache.delete(request, { ignoreVary: true })));
  }
}

/** The URL of a call that only the server may answer. */
export function bypassingWorker(url: string): string {
  if (!isInUse()) return url;
  const [address = ''] = url.split('#');
  return `${address}${address.includes('?') ? '&' : '?'}${BYPASS_WORKER}=true`;
}
