import { bundle } from '../support/bundle';
import { FixtureServer } from '../support/fixture-server';
import type { PageSettings } from './page';

/** Minified, and with `async` rewritten as Angular's build does for zone.js: the worker must survive both. */
const AS_ANGULAR_BUILDS = {
  minify: true,
  keepNames: true,
  supported: { 'async-await': false, 'object-rest-spread': false },
};

/** Starts a server with the app of `page.ts`, set up as `settings` say. */
export function serveRelayApp(settings: PageSettings): Promise<FixtureServer> {
  const app = bundle(`${__dirname}/page.ts`, AS_ANGULAR_BUILDS);
  const pages = { '/': [`const relaySettings = ${JSON.stringify(settings)};${app}`] };
  return new FixtureServer({ pages, cookie: settings.cookie }).start();
}
