import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { bundle } from '../support/bundle';

/** The commit of each release that `make-fixture.mjs` has bundled. */
export const RELEASES = readdirSync(`${__dirname}/bundles`).map((file) =>
  basename(file, '.bundle'),
);

/** The app on each build of the library: at `/current`, and at the commit of each release. */
export function pagesOfAllBuilds(): Record<string, string[]> {
  const app = bundle(`${__dirname}/page.ts`);
  const pages: Record<string, string[]> = {
    '/current': [bundle(`${__dirname}/library.ts`, { globalName: 'library' }), app],
  };
  for (const commit of RELEASES) {
    pages[`/${commit}`] = [readFileSync(`${__dirname}/bundles/${commit}.bundle`, 'utf8'), app];
  }
  return pages;
}
