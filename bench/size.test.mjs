import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { addedSize, bytesByOrigin } from './bundle.mjs';

/** The gzip bytes that each app of apps/setups may add to its baseline, another app there. */
const budgets = JSON.parse(readFileSync(new URL('budgets.json', import.meta.url), 'utf8'));

/** Each optional part, the origins of its code, and the one app that imports it. */
const PARTS = [
  ['rest', /^rest\//, 'authogonal-extras'],
  ['oidc', /^oidc\//, 'authogonal-oidc'],
  ['oauth4webapi', /^oauth4webapi$/, 'authogonal-oidc'],
  ['crud', /^crud\//, 'authogonal-extras'],
  ['@ngrx/entity', /^@ngrx\/entity$/, 'authogonal-extras'],
  ['the idle timeout', /\/idle\//, 'authogonal-extras'],
  ['the Redux thunks', /\/redux\/thunks/, 'authogonal-extras'],
  ['the Redux observers', /\/redux\/observers/, 'authogonal-extras'],
];

for (const [app, { baseline, bytes: budget }] of Object.entries(budgets)) {
  test(`${app} adds at most ${budget} gzip bytes`, async (t) => {
    const size = await addedSize(app, baseline);
    t.diagnostic(`${size} bytes`);
    assert.ok(size > 0 && size <= budget, `It adds ${size}. See: npm run bench -- profile`);
  });
}

test('an optional part is only in the app that imports it', async (t) => {
  for (const app of ['authogonal-signals', 'authogonal', 'authogonal-oidc', 'authogonal-extras']) {
    const origins = [...(await bytesByOrigin(app)).keys()];
    for (const [part, pattern, importer] of PARTS) {
      const found = origins.filter((origin) => pattern.test(origin));
      await t.test(`${app} ${app === importer ? 'has' : 'lacks'} ${part}`, () =>
        app === importer ? assert.notDeepEqual(found, []) : assert.deepEqual(found, []),
      );
    }
  }
});

test('authogonal/signals brings no NgRx', async () => {
  const ngrxIn = async (app) =>
    [...(await bytesByOrigin(app)).keys()].filter((origin) => origin.startsWith('@ngrx/'));
  assert.deepEqual(await ngrxIn('authogonal-signals'), []);
  assert.notDeepEqual(await ngrxIn('authogonal'), []);
});
