import fc from 'fast-check';
import { schedule } from './schedule';
import { replay, simulate } from './simulate';
import { Tally } from './tally';

/** A longer run is made of batches, each with a seed of its own. It goes on after a breach. */
const BATCH = 1_000;

async function main(schedules: number, seed: number): Promise<number> {
  if (schedules <= BATCH) {
    const { runs, tally, failure } = await simulate(schedules, seed);
    console.log([tally, '', ...(failure?.story ?? []), ...(failure?.violations ?? [])].join('\n'));
    console.log(`${runs} schedules: ${failure ? 'the last one failed' : 'every invariant held'}`);
    return failure ? 1 : 0;
  }

  const tally = new Tally();
  let failed = 0;
  for (let played = 0; played < schedules; played += BATCH) {
    const batchSeed = seed * 100_000 + played / BATCH;
    const numRuns = Math.min(BATCH, schedules - played);
    for (const plan of fc.sample(schedule, { seed: batchSeed, numRuns })) {
      const run = await replay(plan);
      tally.add(run);
      const [violation] = run.verdicts.violations;
      if (!violation) continue;
      failed++;
      console.log(`${violation}\n  npm run simulate -- ${BATCH} ${batchSeed}`);
      console.log(`  ${JSON.stringify(plan)}`);
    }
  }
  console.log(`${tally}\n\n${schedules} schedules: ${failed} failed`);
  return failed ? 1 : 0;
}

const [schedules = BATCH, seed = 1] = process.argv.slice(2).map(Number);
if (![schedules, seed].every(Number.isInteger))
  throw new Error('Usage: npm run simulate -- [schedules] [seed]');
void main(schedules, seed).then((code) => (process.exitCode = code));
