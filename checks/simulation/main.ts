import { simulate } from './simulate';
import { Tally } from './tally';

/** A longer run goes on after a breach, with the next batch. */
const BATCH = 1_000;

async function main(schedules: number, seed: number): Promise<number> {
  if (schedules <= BATCH) {
    const { runs, tally, failure } = await simulate(schedules, seed);
    console.log([tally, '', ...(failure?.story ?? []), ...(failure?.violations ?? [])].join('\n'));
    console.log(`${runs} schedules: ${failure ? 'the last one failed' : 'every invariant held'}`);
    return failure ? 1 : 0;
  }

  const tally = new Tally();
  let [played, failed] = [0, 0];
  for (let batchSeed = seed * 100_000; played < schedules; batchSeed++) {
    const count = Math.min(BATCH, schedules - played);
    const { runs, failure } = await simulate(count, batchSeed, { wanted: /./, tally });
    played += runs;
    if (!failure) continue;
    failed++;
    console.log(`${failure.violations[0]}\n  npm run simulate -- ${BATCH} ${batchSeed}`);
    console.log(`  ${failure.story[0]}`);
  }
  console.log(`${tally}\n\n${played} schedules: ${failed} failed`);
  return failed ? 1 : 0;
}

const [schedules = BATCH, seed = 1] = process.argv.slice(2).map(Number);
if (![schedules, seed].every(Number.isInteger))
  throw new Error('Usage: npm run simulate -- [schedules] [seed]');
void main(schedules, seed).then((code) => (process.exitCode = code));
