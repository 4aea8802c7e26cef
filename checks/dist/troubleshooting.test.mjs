// Console warnings point to sections of the troubleshooting page, and that page quotes them.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { anchorsIn, readPage } from './markdown.mjs';

const LIBRARY = 'projects/authogonal';
const ADVICE = 'core/src/errors/advice.ts';
/** Express and Angular write these. */
const OTHERS_MESSAGES = ['Cannot GET', 'is not allowed'];

const sourceOf = (file) => readFileSync(`${LIBRARY}/${file}`, 'utf8');
const sourceFiles = readdirSync(LIBRARY, { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts') && !/\.(spec|test|fixture)\.ts$/.test(file));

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
    const writers = sourceFiles.filter((file) => sourceOf(file).includes('console.warn'));
    assert.deepEqual(writers, [ADVICE]);
  });

  it('are quoted by the troubleshooting page as the source has them', () => {
    const source = sourceFiles.map(sourceOf).join('');
    const prose = readFileSync('docs/troubleshooting.md', 'utf8').replace(/```.*?```/gs, '');
    const quotes = [...prose.matchAll(/"([^"\n]+)"/g)].flatMap(([, quote]) => quote.split(' … '));
    assert.deepEqual(
      quotes.filter((quote) => !source.includes(quote)),
      OTHERS_MESSAGES,
    );
  });
});
