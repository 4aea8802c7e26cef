import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { EXAMPLE, type Version } from './build';

/** The files of each row in the page's table. */
const ROWS = [/^auth\b/, /-page\.ts$|^form-error/, /^(main|routes|app)\.ts$/];

function countLines(version: Version, pattern: RegExp): number {
  const folder = join(EXAMPLE, version);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const sources = files.filter((file) => file.endsWith('.ts') && pattern.test(file));
  const lines = sources.flatMap((file) => readFileSync(join(folder, file), 'utf8').split('\n'));
  return lines.filter((line) => !/^\s*(\/\/|\/\*|\*|$)/.test(line)).length;
}

test('the docs state the lines that the two apps have', () => {
  const page = readFileSync(join(__dirname, '../../docs/switching.md'), 'utf8');
  const stated = [...page.matchAll(/\| +(\d+) \| +(\d+) \|/g)].map((row) =>
    row.slice(1).map(Number),
  );
  expect(stated).toEqual(ROWS.map((row) => [countLines('before', row), countLines('after', row)]));
});
