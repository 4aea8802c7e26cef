import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { compile } from './compile.mjs';

const BLOCK = /^( *)```(?:ts|typescript)\b.*\n([^]*?)^\1```/gm;

/** Each block is a module. One that opens with `// name.ts` can be imported as './name'. */
function errorsIn(page, markdown) {
  const [files, fenceLines] = [{}, {}];
  for (const { 2: code, index } of markdown.matchAll(BLOCK)) {
    const fence = markdown.slice(0, index).split('\n').length;
    const given = /^ *\/\/ ([\w./-]+\.ts)\s/.exec(code)?.[1];
    const name = given && !(given in files) ? given : `line-${fence}.ts`;
    files[name] = code;
    fenceLines[name] = fence;
  }
  if (!Object.keys(files).length) return [];
  return compile(files).map(({ file, line, message }) =>
    file in files ? `${page}:${fenceLines[file] + line}: ${message}` : `${page}: ${message}`,
  );
}

describe('the examples compile against the built package', () => {
  const docs = readdirSync('docs', { recursive: true }).filter((file) => file.endsWith('.md'));
  for (const page of ['README.md', ...docs.map((file) => `docs/${file}`)]) {
    it(page, () => {
      const errors = errorsIn(page, readFileSync(page, 'utf8').replaceAll('\r\n', '\n'));
      assert.ok(!errors.length, errors.join('\n'));
    });
  }

  it('names the page and line of one that does not', () => {
    const fenced = (...lines) => ['```ts', ...lines, '```'].join('\n');
    const markdown = [
      fenced('// guard.ts', "export { authGuard } from 'authogonal';"),
      fenced("import { authGuard } from './guard';", 'const url: string = authGuard;'),
    ].join('\n');
    assert.deepEqual(errorsIn('page.md', markdown), [
      "page.md:7: Type 'AuthGuard' is not assignable to type 'string'.",
    ]);
  });
});
