import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { Application, ReflectionKind } from 'typedoc';

const COMMITTED = 'docs/reference';

function readPages(folder) {
  const textOf = (file) => readFileSync(join(folder, file), 'utf8').replaceAll('\r\n', '\n');
  return new Map(readdirSync(folder).map((file) => [file, textOf(file)]));
}

function hasComment(reflection) {
  const signatures = reflection.signatures ?? reflection.type?.declaration?.signatures ?? [];
  return [reflection, ...signatures].some(({ comment }) => comment?.summary.length > 0);
}

function withoutComment(reflections) {
  return reflections.filter((each) => !hasComment(each)).map((each) => each.getFullName());
}

describe('the reference', () => {
  const out = mkdtempSync(join(tmpdir(), 'authogonal-reference-'));
  let app, modules;

  before(async () => {
    app = await Application.bootstrapWithPlugins({ out, logLevel: 'Warn' });
    const project = await app.convert();
    app.validate(project);
    await app.generateOutputs(project);
    modules = project.children;
  });
  after(() => rmSync(out, { recursive: true }));

  it('covers every entry point, with no warning', () => {
    const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
    const paths = Object.keys(exports).filter((path) => path !== './package.json');
    assert.deepEqual(
      modules.map(({ name }) => name).sort(),
      paths.map((path) => path.replace('.', 'authogonal')).sort(),
    );
    assert.ok(!app.logger.hasWarnings() && !app.logger.hasErrors());
  });

  it('has a doc comment for every export', () => {
    assert.deepEqual(withoutComment(modules.flatMap(({ children }) => children)), []);
  });

  it('has a doc comment for every option', () => {
    const options = modules
      .flatMap((module) => module.getChildrenByKind(ReflectionKind.Interface))
      .filter(({ name }) => /(Options|Config)$/.test(name))
      .flatMap(({ children }) => children);
    assert.ok(options.some(({ name }) => name === 'apiUrls'));
    assert.deepEqual(withoutComment(options), []);
  });

  it('describes no internal name', () => {
    for (const [file, text] of readPages(out)) assert.doesNotMatch(text, /(^#.*|`)ɵ\w/m, file);
  });

  it('is up to date', () => {
    const [fresh, committed] = [readPages(out), readPages(COMMITTED)];
    const files = new Set([...fresh.keys(), ...committed.keys()]);
    const stale = [...files].filter((file) => fresh.get(file) !== committed.get(file));
    assert.deepEqual(stale, [], `Run \`npm run docs:reference\`. Out of date: ${stale.join(', ')}`);
  });
});
