// Console warnings point to sections of the troubleshooting page.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { anchorsIn, readPage } from './markdown.mjs';

const LIBRARY = 'projects/authogonal';
const ADVICE = 'core/src/errors/advice.ts';

const sourceOf = (file) => readFileSync(`${LIBRARY}/${file}`, 'utf8');

describe('console warnings', () => {
  it('point only to headings that the troubleshooting page has', () => {
    // The compiler allows no anchor outside this type.
    const [, union] = /type Topic =([^;]+);/.exec(sourceOf(ADVICE));
    const topics = [...union.matchAll(/'([^']+)'/g)].map(([, topic]) => topic);
    assert.ok(topics.includes('requests-have-no-token'));

    const anchors = anchorsIn(readPage('docs/troubleshooting.md'));
    const missing = topics.filter((topic) => !anchors.has(topic));
    assert.deepEqual(missing, []);
  });

  it('are all written by the function that adds the link', () => {
    const writers = readdirSync(LIBRARY, { recursive: true })
      .map((file) => file.replaceAll('\\', '/'))
      .filter((file) => file.endsWith('.ts') && !/\.(spec|test|fixture)\.ts$/.test(file))
      .filter((file) => sourceOf(file).includes('console.warn'));
    assert.deepEqual(writers, [ADVICE]);
  });
});
