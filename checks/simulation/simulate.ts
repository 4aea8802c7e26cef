import fc from 'fast-check';
import { useLightFetch } from './light-fetch';
import { play } from './play';
import { type Schedule, schedule } from './schedule';

export interface Outcome {
  readonly runs: number;
  /** The first broken invariant, and a shrunk schedule that breaks it. */
  readonly failure?: { violations: string[]; story: string[] };
}

/** A search for a breach of one invariant, which is not shrunk. */
export interface Search {
  readonly wanted?: RegExp;
  /** What every schedule has, so that the breach comes sooner. */
  readonly given?: Partial<Schedule>;
}

export async function simulate(
  numRuns: number,
  seed: number,
  { wanted, given }: Search = {},
): Promise<Outcome> {
  const { warn } = console;
  console.warn = () => undefined; // Failing storage is part of the plan.
  const restoreFetch = useLightFetch();
  try {
    const counts = (violation: string) => wanted?.test(violation) ?? true;
    const schedules = schedule.map((plan) => ({ ...plan, ...given }));
    const property = fc.asyncProperty(schedules, async (plan) => !(await play(plan)).some(counts));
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
