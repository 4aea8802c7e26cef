import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The TypeScript of each section of docs/recipes.md, by its heading. */
export function readRecipes(): Map<string, string> {
  const page = readFileSync(join(__dirname, '../../docs/recipes.md'), 'utf8');
  const recipes = new Map<string, string>();
  for (const section of page.replaceAll('\r\n', '\n').split(/^## /m).slice(1)) {
    const [heading] = section.split('\n');
    const blocks = [...section.matchAll(/^```ts\n([^]*?)^```/gm)];
    if (blocks.length > 1) throw new Error(`Only one recipe under "${heading}" can be run.`);
    if (blocks[0]) recipes.set(heading!, blocks[0][1]!);
  }
  return recipes;
}
