import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeIn, sectionsOf } from '../../projects/authogonal/schematics/ng-add/manual';

const read = (page: string) =>
  sectionsOf(readFileSync(join(__dirname, '../../docs', page), 'utf8'));

/** The headings in docs/recipes.md that have TypeScript under them. */
export function listRecipes(): string[] {
  const recipes = read('recipes.md').filter((section) => codeIn(section, 'ts'));
  return recipes.map(({ heading }) => heading);
}

/** The code under a heading of the recipe pages, exactly as it stands there. */
export function readBlock(heading: string, language: string): string {
  const sections = [...read('recipes.md'), ...read('recipes-not-run.md')];
  const section = sections.find((it) => it.heading === heading);
  const code = section && codeIn(section, language);
  if (!code) throw new Error(`The recipes have no ${language} block under "${heading}".`);
  return code;
}
