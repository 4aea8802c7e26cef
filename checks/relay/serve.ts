import { SERVICE_WORKER_SOURCE } from '../../projects/authogonal/core/src/relay/worker-source';
import { bundle } from '../support/bundle';
import { FixtureServer } from '../support/fixture-server';
import type { PageSettings } from './page';

const SERVICE_WORKER = '/auth-relay.js';

/** The app's settings for each kind of worker. */
export const WORKERS: Record<'shared worker' | 'service worker', PageSettings> = {
  'shared worker': { relay: true },
  'service worker': { relay: true, serviceWorker: SERVICE_WORKER },
};

/** Minified, and with `async` rewritten as Angular's build does for zone.js: the worker must survive both. */
const AS_ANGULAR_BUILDS = {
  minify: true,
  keepNames: true,
  supported: { 'async-await': false, 'object-rest-spread': false },
};

/** Starts a server with the app of `page.ts`, set up as `settings` say. */
export async function serveRelayApp(settings: PageSettings): Promise<FixtureServer> {
  const app = bundle(`${__dirname}/page.ts`, AS_ANGULAR_BUILDS);
  const pages = { '/': [`const relaySettings = ${JSON.stringify(settings)};${app}`] };
  const server = new FixtureServer({ pages, cookie: settings.cookie });
  server.routes.get(SERVICE_WORKER, (_request, response) =>
    response.type('js').send(SERVICE_WORKER_SOURCE.join('')),
  );
  return server.start();
}
