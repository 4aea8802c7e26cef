import assert from 'node:assert/strict';
import { withApp } from '../browser.mjs';
import { figure, median, table } from '../report.mjs';

const LOADERS = { collection: '`authogonal/crud`', adapter: '`@ngrx/entity` alone' };
const COUNTS = [10_000, 100_000];
const WARM_UP = 2;
const ROUNDS = 9;

async function medians(tab, loader, ids) {
  const times = COUNTS.map(() => []);
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    for (const [index, count] of COUNTS.entries()) {
      // Starting empty, a small list does not pay for copying the large one before it.
      await tab.call('makeList', { count: 0, ids });
      await tab.call(loader);
      await tab.call('makeList', { count, ids });
      await tab.heap();
      const overhead = await tab.time(() => tab.call('nothing'));
      const ms = await tab.time(async () => assert.equal(await tab.call(loader), count));
      if (round >= 0) times[index].push(ms - overhead);
    }
  }
  return times.map(median);
}

export function measure() {
  return withApp('crud', async ({ open }) => {
    const rows = [];
    for (const ids of ['number', 'UUID']) {
      for (const [loader, label] of Object.entries(LOADERS)) {
        const tab = await open();
        const [few, many] = await medians(tab, loader, ids);
        rows.push([label, ids, figure(few, 1), figure(many, 1)]);
        await tab.page.close();
      }
    }
    return table(['Into', 'Ids', 'ms for 10,000', 'ms for 100,000'], rows);
  });
}
