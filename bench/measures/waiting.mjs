import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { withApp } from '../browser.mjs';
import { figure, median, table } from '../report.mjs';

const ROUNDS = 5;

/** Lets the token run out while the server holds its renewal back, and sends requests meanwhile. */
async function round(api, tab, count) {
  let release;
  Object.assign(api, { lifetime: 2, refreshes: 0, hold: new Promise((go) => (release = go)) });
  await tab.call('login');
  await sleep(api.lifetime * 1000);
  api.lifetime = 3600;

  const before = await tab.heap();
  const sending = await tab.time(() => tab.call('sendWaiting', count));
  const bytes = (await tab.heap()) - before;
  assert.equal(await tab.call('unanswered'), count, 'Every request waits.');
  const answering = await tab.time(async () => {
    release();
    assert.deepEqual(await tab.call('headersSent'), [`Bearer ${api.lastToken}`]);
  });
  return { ms: sending + answering, bytes, refreshes: api.refreshes };
}

export function measure() {
  return withApp('session', async ({ api, open }) => {
    const tab = await open();
    await round(api, tab, 10_000);
    const results = [];
    for (const count of [1_000, 10_000]) {
      const rounds = [];
      while (rounds.length < ROUNDS) rounds.push(await round(api, tab, count));
      const all = (field) => rounds.map((result) => result[field]);
      const refreshes = Math.max(...all('refreshes'));
      results.push({ count, refreshes, ms: median(all('ms')), bytes: median(all('bytes')) });
    }
    return table(
      ['Requests', 'Refresh calls', 'ms', 'kB held while waiting'],
      results.map(({ count, refreshes, ms, bytes }) =>
        [count, refreshes, ms, bytes / 1000].map((value) => figure(value)),
      ),
    );
  });
}
