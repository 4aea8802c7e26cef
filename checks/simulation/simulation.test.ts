import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { build } from 'esbuild';
import { HARD_SCHEDULES } from './hard-schedules';
import { MUTANTS } from './mutants';
import { PLAIN } from './schedule';
import { replay, simulate } from './simulate';

const SCHEDULES = 2_000;
const SEED = 20_300_101;
/** A fault that needs a close race shows with only some seeds, and which ones moves with the core. */
const REPLAYS = 200;

test(`every invariant holds in ${SCHEDULES} schedules`, async (t) => {
  const { runs, tally, failure } = await simulate(SCHEDULES, SEED);
  for (const line of String(tally).split('\n')) t.diagnostic(line);
  assert.equal(failure && [...failure.story, ...failure.violations].join('\n'), undefined);
  assert.equal(runs, SCHEDULES);

  for (const [{ invariant }, { applies, reached, excused }] of tally.rows) {
    assert.ok(reached - excused > applies / 2, `Too few runs reach "${invariant}" with no excuse`);
  }
});

for (const [name, schedule] of Object.entries(HARD_SCHEDULES)) {
  test(`every invariant holds with ${name}`, async () => {
    for (let seed = 1; seed <= REPLAYS; seed++) {
      const { verdicts } = await replay({ ...PLAIN, ...schedule, seed });
      assert.deepEqual(verdicts.violations, [], `Seed ${seed}`);
    }
  });
}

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
