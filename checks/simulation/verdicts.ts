import type { History } from './history';

/** Looks at one breach, at the moment of the breach. */
export type Test<Facts> = (facts: Facts, history: History) => boolean;

export interface Check<Facts = undefined> {
  readonly invariant: string;
  /**
   * Why no library could have prevented a breach. Each excuse is about one login and one span of time:
   * what happened to another login, or at another time, excuses nothing.
   */
  readonly excuses?: Record<string, Test<Facts>>;
  /** For a closing check: the runs that should reach it. */
  readonly appliesTo?: (history: History) => boolean;
}

export type AnyCheck = Check<never>;

/** What the referee has decided in one run. */
export class Verdicts {
  /** The breaches that have no excuse. */
  readonly violations: string[] = [];
  /** The checks that were reached, each with the excuses that it needed. */
  readonly reached = new Map<AnyCheck, Set<string>>();

  constructor(private readonly history: History) {}

  expect(check: Check, holds: boolean, detail = ''): void {
    this.judge(check, holds, undefined, detail);
  }

  judge<Facts>(check: Check<Facts>, holds: boolean, facts: Facts, detail = ''): void {
    const { history } = this;
    const excusesUsed = this.reached.get(check) ?? new Set();
    this.reached.set(check, excusesUsed);
    if (holds) return;

    const excuse = Object.entries(check.excuses ?? {}).find(([, test]) => test(facts, history));
    if (excuse) return void excusesUsed.add(excuse[0]);
    this.violations.push(`${check.invariant} (at ${Math.round(history.now)} ms) ${detail}`);
  }
}
