import type { Run } from './play';
import { CHECKS } from './referee';
import type { AnyCheck } from './verdicts';

/** Numbers of runs. */
export interface Row {
  applies: number;
  reached: number;
  excused: number;
  readonly excuses: Map<string, number>;
}

/** How often each check was reached and excused. */
export class Tally {
  readonly rows = new Map<AnyCheck, Row>();

  constructor() {
    for (const check of CHECKS) {
      const excuses = new Map(Object.keys(check.excuses ?? {}).map((excuse) => [excuse, 0]));
      this.rows.set(check, { applies: 0, reached: 0, excused: 0, excuses });
    }
  }

  add({ history, verdicts }: Run): void {
    for (const [check, row] of this.rows) if (check.appliesTo?.(history)) row.applies++;
    for (const [check, excuses] of verdicts.reached) {
      const row = this.rows.get(check)!;
      row.reached++;
      if (excuses.size) row.excused++;
      for (const excuse of excuses) row.excuses.set(excuse, row.excuses.get(excuse)! + 1);
    }
  }

  toString(): string {
    const line = (text: string, ...cells: (number | string)[]) =>
      `${cells.map((cell) => String(cell).padStart(8)).join('')}  ${text}`;
    const checks = [...this.rows].flatMap(([check, { applies, reached, excused, excuses }]) => [
      line(check.invariant, check.appliesTo ? applies : '', reached, excused),
      ...[...excuses].map(([excuse, runs]) => line(`  - ${excuse}`, '', '', runs)),
    ]);
    return [
      line('Runs for each check, and for each of its excuses', 'applies', 'reached', 'excused'),
      ...checks,
    ].join('\n');
  }
}
