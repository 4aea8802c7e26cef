import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { newApp, ngAdd } from './workspace.fixture';

async function addTo(dependencies: object, options = {}, files = {}) {
  const app = await newApp({}, { '/package.json': JSON.stringify({ dependencies }), ...files });
  const { tree, tasks } = await ngAdd(app, options);
  const after = JSON.parse(tree.readText('/package.json')).dependencies;
  return [after['@ngrx/store'], after['@ngrx/effects'], tasks];
}

describe('ng add: NgRx', () => {
  for (const major of [21, 22]) {
    it(`installs NgRx ${major} for Angular ${major}`, async () => {
      const range = `^${major}.0.0`;
      const found = await addTo({ '@angular/core': `~${major}.2.3` });
      assert.deepEqual(found, [range, range, ['node-package']]);
    });
  }

  it('goes by the installed Angular where package.json names no version', async () => {
    const files = { '/node_modules/@angular/core/package.json': '{ "version": "22.1.0" }' };
    assert.equal((await addTo({ '@angular/core': 'catalog:' }, {}, files))[0], '^22.0.0');
    await assert.rejects(addTo({ '@angular/core': 'catalog:' }), /Cannot tell Angular's version/);
  });

  it('matches the NgRx that the app has', async () => {
    const found = await addTo({ '@ngrx/store': '21.0.1' });
    assert.deepEqual(found, ['21.0.1', '21.0.1', ['node-package']]);
  });

  it('installs nothing where nothing is missing, or with --skip-install', async () => {
    const both = { '@ngrx/store': '21.0.1', '@ngrx/effects': '~21.0.1' };
    assert.deepEqual(await addTo(both), ['21.0.1', '~21.0.1', []]);
    const skipped = await addTo({ '@angular/core': '21.0.0' }, { skipInstall: true });
    assert.deepEqual(skipped, ['^21.0.0', '^21.0.0', []]);
  });
});
