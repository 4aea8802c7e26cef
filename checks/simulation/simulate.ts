import fc from 'fast-check';
import { useLightFetch } from './light-fetch';
import { play, type Run } from './play';
import { type Schedule, schedule } from './schedule';
import { Tally } from './tally';

export interface Outcome {
  readonly runs: number;
  /** Of the runs before any failure. */
  readonly tally: Tally;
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
  const violationsIn = ({ verdicts }: Run) =>
    verdicts.violations.filter((violation) => wanted?.test(violation) ?? true);
  const tally = new Tally();
  let hasFailed = false;

  const schedules = schedule.map((plan) => ({ ...plan, ...given }));
  const property = fc.asyncProperty(schedules, async (plan) => {
    const run = await replay(plan);
    const holds = !violationsIn(run).length;
    hasFailed ||= !holds;
    if (!hasFailed) tally.add(run);
    return holds;
  });
  const { numRuns: runs, counterexample } = await fc.check(property, {
    numRuns,
    seed,
    endOnFailure: !!wanted,
  });
  if (!counterexample) return { runs, tally };
  const [plan] = counterexample;
  const story = [JSON.stringify(plan)];
  const violations = violationsIn(await replay(plan, (line) => story.push(line)));
  return { runs, tally, failure: { violations, story } };
}

export async function replay(plan: Schedule, tell?: (line: string) => void): Promise<Run> {
  const { warn, error } = console;
  const errors: unknown[] = [];
  console.error = (thrown) => errors.push(thrown);
  console.warn = () => undefined; // Failing storage is part of the plan.
  const restoreFetch = useLightFetch();
  try {
    return await play(plan, errors, tell);
  } finally {
    Object.assign(console, { warn, error });
    restoreFetch();
  }
}
