// What a user writes after `ng add`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Workspace } from './workspace';

export type EntryPoint = 'authogonal' | 'authogonal/signals';

/** A fixture of this folder, with its imports turned to the given entry point. */
export function fixture(name: string, entryPoint: EntryPoint = 'authogonal') {
  const text = readFileSync(join(__dirname, `${name}.fixture.ts`), 'utf8');
  return text.replace(/'authogonal(\/testing)?'/g, `'${entryPoint}$1'`);
}

/** Puts items first in a file's first list. */
export const prepend = (items: string) => (text: string) => text.replace(/ = \[/, `$&${items},`);

/** `routes` is the file in the folder `app` that holds the routes. */
export function addPages(workspace: Workspace, app: string, routes: string, from: EntryPoint) {
  workspace.write(`${app}/pages.ts`, fixture('pages', from));
  workspace.write(`${app}/app.html`, '<main><router-outlet /></main>');
  workspace.edit(`${app}/${routes}`, (text) =>
    prepend('...pages')(`import { pages } from './pages';\n${text}`),
  );
}

/** Runs a spec of the test doubles by Angular's default, which is Vitest with jsdom. */
export async function runSpec(workspace: Workspace, from: EntryPoint) {
  workspace.write('src/app/doubles.spec.ts', fixture('doubles', from));
  const output = await workspace.ng('test', 'shop', '--no-watch', '--include=**/doubles.spec.ts');
  assert.match(output, /Tests +5 passed \(5\)/);
}
