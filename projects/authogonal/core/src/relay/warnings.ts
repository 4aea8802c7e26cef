import { helpLink, warnInAnyBuild } from '../errors/advice';

/** Tells the developer of a problem with the relay. */
export type Warn = (problem: string) => void;

/** Writes only the first problem, since later ones mostly follow from it. */
export function createWarner(): Warn {
  let hasWarned = false;
  return (problem) => {
    if (!hasWarned)
      warnInAnyBuild(`workerRelay() ${problem}.`, helpLink('signed-out-after-a-reload'));
    hasWarned = true;
  };
}

/** The problem where no worker starts. A production build has no `needs` to name. */
export function noWorker(needs: string | undefined): string {
  const problem = 'has no worker that outlives the page, so the page renews by itself';
  return needs ? `${problem}. ${needs}` : problem;
}
