import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { MUTANTS } from './mutants';
import { simulate } from './simulate';

const SCHEDULES = 2_000;
const SEED = 20_300_101;

test(`every invariant holds in ${SCHEDULES} schedules`, async () => {
  const { runs, failure } = await simulate(SCHEDULES, SEED);
  assert.equal(failure && [...failure.story, ...failure.violations].join('\n'), undefined);
  assert.equal(runs, SCHEDULES);
});

for (const { without, file, cut, put, caughtBy, given } of MUTANTS) {
  test(`it fails without ${without}`, async (t) => {
    const outfile = join(__dirname, '../../.cache/mutants', `${without.replaceAll(' ', '-')}.cjs`);
    await build({
      entryPoints: [join(__dirname, 'simulate.ts')],
      outfile,
      bundle: true,
      platform: 'node',
      plugins: [
        {
          name: 'mutate',
          setup: ({ onLoad }) =>
            onLoad(
              { filter: new RegExp(`core.src.${file.replaceAll('/', '.')}$`) },
              async ({ path }) => {
                const source = await readFile(path, 'utf8');
                assert.match(source, cut);
                return { contents: source.replace(cut, put), loader: 'ts' };
              },
            ),
        },
      ],
    });
    const mutant = (await import(outfile)) as { simulate: typeof simulate };
    const { runs, failure } = await mutant.simulate(SCHEDULES, SEED, { wanted: caughtBy, given });
    assert.match(failure?.violations[0] ?? 'no failure', caughtBy);
    t.diagnostic(`schedule ${runs}: ${failure?.violations[0]}`);
  });
}
