import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { apiReports, REPORTS } from '../../tools/api-report.mjs';

describe('the API reports (`npm run api:update` rewrites them)', () => {
  const reports = apiReports();

  it('are one for each entry point', () => {
    assert.deepEqual(readdirSync(REPORTS).sort(), Object.keys(reports).sort());
  });

  for (const [file, text] of Object.entries(reports)) {
    it(`${file} is up to date`, () => {
      assert.equal(text, readFileSync(`${REPORTS}/${file}`, 'utf8').replaceAll('\r\n', '\n'));
    });
  }
});
