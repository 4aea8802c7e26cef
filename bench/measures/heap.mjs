import { setTimeout as sleep } from 'node:timers/promises';
import { withApp } from '../browser.mjs';
import { figure, table } from '../report.mjs';

const SAMPLES = [1, 100, 500, 1_000];

/** Runs in the page before the app does. */
function countTimers() {
  const { setTimeout, setInterval, clearTimeout } = window;
  const timers = (window.timers = new Set());
  const track = (id) => timers.add(id) && id;
  window.setTimeout = (run, ...rest) => {
    const id = setTimeout((...args) => timers.delete(id) && run(...args), ...rest);
    return track(id);
  };
  window.setInterval = (...args) => track(setInterval(...args));
  window.clearTimeout = window.clearInterval = (id) => timers.delete(id) && clearTimeout(id);
}

export function measure() {
  return withApp('session', async ({ open }) => {
    const tab = await open('/', countTimers);
    const samples = [];
    for (const rounds of SAMPLES) {
      await tab.call('cycle', rounds - (samples.at(-1)?.rounds ?? 0));
      await sleep(1000);
      const bytes = await tab.heap();
      const data = await tab.liveData();
      const listeners = await tab.metric('JSEventListeners');
      const timers = await tab.page.evaluate(() => window.timers.size);
      samples.push({ rounds, bytes, data, listeners, timers });
    }
    return table(
      ['Rounds', 'Heap, kB', 'Without compiled code, kB', 'Event listeners', 'Timers'],
      samples.map(({ rounds, bytes, data, listeners, timers }) =>
        [rounds, bytes / 1000, data / 1000, listeners, timers].map((value) => figure(value)),
      ),
    );
  });
}
