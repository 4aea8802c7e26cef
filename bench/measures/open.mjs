import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { withApp } from '../browser.mjs';
import { figure, median, table } from '../report.mjs';

const ROUNDS = 5;

async function memoryAfterRequests(tab) {
  const rows = [];
  let sent = 0;
  for (const total of [1_000, 101_000, 201_000]) {
    await tab.call('sendAndFinish', total - sent);
    assert.equal(await tab.call('unanswered'), 0, 'Every request is answered.');
    sent = total;
    await sleep(1000);
    rows.push([figure(total), figure((await tab.liveData()) / 1000)]);
  }
  return table(['Finished requests', 'Heap without compiled code, kB'], rows);
}

async function timeToEnd(tab, count) {
  await tab.call('login');
  await tab.call('leaveOpen', count);
  await tab.heap();
  const ms = await tab.time(() => tab.call('logout'));
  assert.equal(await tab.call('unanswered'), 0, 'Every request fails with session-changed.');
  return ms;
}

export function measure() {
  return withApp('session', async ({ api, open }) => {
    api.lifetime = 3600;
    const tab = await open();
    await tab.call('login');
    const memory = await memoryAfterRequests(tab);

    await timeToEnd(tab, 10_000);
    const rows = [];
    for (const count of [0, 1_000, 10_000, 100_000]) {
      const times = [];
      while (times.length < ROUNDS) times.push(await timeToEnd(tab, count));
      rows.push([figure(count), figure(median(times), 1)]);
    }
    return `${memory}\n\n${table(['Open requests', 'ms for a logout'], rows)}`;
  });
}
