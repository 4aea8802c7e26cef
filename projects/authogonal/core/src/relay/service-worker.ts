import { advice } from '../errors/advice';
import type { Cancel } from '../platform/platform';
import { createUrlTruster } from './trusted-url';
import type { Workers } from './workers';

/** Firefox stops a service worker a minute after its last event, even one that is still working. */
const PING_INTERVAL = 10_000;

/** False on a server, on plain HTTP, and in some private windows and web views. */
export function hasServiceWorkers(): boolean {
  return typeof navigator === 'object' && 'serviceWorker' in navigator;
}

/** Runs all jobs in one service worker, whose script the app serves at `path`. */
export function serviceWorker(path: string): Workers {
  let registering: Promise<ServiceWorkerRegistration> | undefined;
  const registration = (): Promise<ServiceWorkerRegistration> => (registering ??= register(path));

  async function send(message: unknown): Promise<void> {
    const worker = await activeWorkerOf(await registration());
    worker.postMessage(message);
  }

  return {
    needs: advice(
      `Serve authogonal/assets/auth-relay.js as JavaScript at ${path}, on the page's origin. A content security policy must allow worker-src 'self' and the Trusted Types policy 'authogonal-relay'`,
    ),
    prepare: registration,
    post(message, onBlocked): Cancel {
      send(message).catch(onBlocked);
      return () => undefined;
    },
    keepAwake(): Cancel {
      const timer = setInterval(() => send('ping').catch(() => undefined), PING_INTERVAL);
      return () => clearInterval(timer);
    },
  };
}

async function register(path: string): Promise<ServiceWorkerRegistration> {
  const { href, origin, pathname } = new URL(path, document.baseURI);
  // No page lies below the script's own path. So this worker controls none, and replaces no other worker.
  const scope = `${origin}${pathname}/`;
  const registration = await navigator.serviceWorker.register(createUrlTruster()(href), { scope });
  // A browser looks for a newer script when a page in the scope loads, which never happens here.
  if (registration.active) registration.update().catch(() => undefined);
  return registration;
}

/** Waits for a first installation. Rejects if that fails, or if the app has removed the worker. */
async function activeWorkerOf(registration: ServiceWorkerRegistration): Promise<ServiceWorker> {
  while (!registration.active) {
    const worker = registration.installing ?? registration.waiting;
    if (!worker || worker.state === 'redundant') throw new Error('No service worker is installed.');
    await new Promise((resolve) => worker.addEventListener('statechange', resolve, { once: true }));
  }
  return registration.active;
}
