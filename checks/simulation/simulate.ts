import fc from 'fast-check';
import { useLightFetch } from './light-fetch';
import { play } from './play';
import { schedule } from './schedule';

export interface Outcome {
  readonly runs: number;
  /** The first broken invariant, and a shrunk schedule that breaks it. */
  readonly failure?: { violations: string[]; story: string[] };
}

/** With `wanted`, looks only for a breach of that invariant, and does not shrink it. */
export async function simulate(numRuns: number, seed: number, wanted?: RegExp): Promise<Outcome> {
  const { warn } = console;
  console.warn = () => undefined; // Failing storage is part of the plan.
  const restoreFetch = useLightFetch();
  try {
    const counts = (violation: string) => wanted?.test(violation) ?? true;
    const property = fc.asyncProperty(schedule, async (plan) => !(await play(plan)).some(counts));
    const { numRuns: runs, counterexample } = await fc.check(property, {
      numRuns,
      seed,
      endOnFailure: !!wanted,
    });
    if (!counterexample) return { runs };
    const [plan] = counterexample;
    const story = [JSON.stringify({ ...plan, steps: undefined })];
    return {
      runs,
      failure: { violations: (await play(plan, (line) => story.push(line))).filter(counts), story },
    };
  } finally {
    console.warn = warn;
    restoreFetch();
  }
}
