// The page's fake clock. Playwright's own has to reach every tab, which a hung or frozen one prevents.

/**
 * The wall clock is ahead by what the `clock` cookie says, in all tabs at once and over a restart.
 * Timers take `slowdown` times as long. The result fires those due from `least` to `ms` ahead.
 */
export function installClock(slowdown: number): (ms: number, least?: number) => void {
  const { now } = Date;
  const { setTimeout, clearTimeout } = window;
  const timers = new Map<number, { run: () => void; due: number }>();

  Date.now = () => now() + Number(/\bclock=(-?\d+)/.exec(document.cookie)?.[1] ?? 0);
  Object.assign(window, {
    setTimeout(callback: () => void, ms = 0) {
      const run = () => {
        window.clearTimeout(id);
        callback();
      };
      const id = setTimeout(run, Math.min(ms * slowdown, 0x7fffffff));
      timers.set(id, { run, due: performance.now() + ms });
      return id;
    },
    clearTimeout(id: number) {
      timers.delete(id);
      clearTimeout(id);
    },
  });

  return (ms, least = -Infinity) => {
    for (const [id, { run, due }] of [...timers]) {
      const left = due - performance.now();
      if (timers.has(id) && left >= least && left <= ms) run();
    }
  };
}
