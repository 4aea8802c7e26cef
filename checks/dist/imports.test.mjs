import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import ts from 'typescript';

const { exports: entryPoints } = JSON.parse(readFileSync('package.json', 'utf8'));

/** The packages that an entry point's code or types import, directly or through other entry points. */
function packagesOf(entry, kind) {
  const file = entryPoints[entry.replace('authogonal', '.')][kind];
  const { statements } = ts.createSourceFile(
    file,
    readFileSync(file, 'utf8'),
    ts.ScriptTarget.Latest,
  );
  const imported = new Set(
    statements.flatMap(({ moduleSpecifier }) => moduleSpecifier?.text ?? []),
  );
  imported.delete(entry);
  return [...imported].flatMap((name) =>
    name.startsWith('authogonal') ? packagesOf(name, kind) : [name],
  );
}

describe('NgRx', () => {
  for (const kind of ['default', 'types']) {
    const needsNgRx = (entry) => packagesOf(entry, kind).some((name) => name.startsWith('@ngrx/'));

    it(`is in the ${kind} file of 'authogonal', and in none that the signals entry points load`, () => {
      const entries = [
        'authogonal',
        'authogonal/signals',
        'authogonal/signals/testing',
        'authogonal/ssr',
      ];
      assert.deepEqual(entries.filter(needsNgRx), ['authogonal']);
    });
  }
});
