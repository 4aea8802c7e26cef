import { bundle } from '../support/bundle';
import { FixtureServer } from '../support/fixture-server';

/** Starts a server with the app of `page.ts`. */
export const serveTabs = (): Promise<FixtureServer> =>
  new FixtureServer({ pages: { '/': [bundle(`${__dirname}/page.ts`)] } }).start();
