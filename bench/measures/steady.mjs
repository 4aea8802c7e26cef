import { setTimeout as sleep } from 'node:timers/promises';
import { withApp } from '../browser.mjs';
import { figure, table } from '../report.mjs';

const LIFETIMES = 100;

export function measure() {
  return withApp('session', async ({ api, open }) => {
    api.lifetime = 2;
    const { call } = await open();
    await call('login');
    console.error(`Sending requests for ${LIFETIMES * api.lifetime} s…`);
    const end = Date.now() + LIFETIMES * api.lifetime * 1000;
    let requests = 0;
    for (; Date.now() < end; requests++) await Promise.all([call('ping'), sleep(50)]);

    const counts = [LIFETIMES, requests, api.refreshes, api.refusals].map((count) => figure(count));
    return table(['Token lifetimes', 'Requests', 'Renewals', 'Met a 401'], [counts]);
  });
}
