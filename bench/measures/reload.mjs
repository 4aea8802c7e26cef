import { setTimeout as sleep } from 'node:timers/promises';
import { withApp } from '../browser.mjs';
import { table } from '../report.mjs';

const CASES = [
  { label: 'Live access token', path: '/', expired: false },
  { label: 'Expired access token', path: '/', expired: true },
  { label: 'Live, with `instantStart`', path: '/?instant', expired: false },
  { label: 'Expired, with `instantStart`', path: '/?instant', expired: true },
];

export function measure() {
  return withApp('session', async ({ api, open }) => {
    const rows = [];
    for (const { label, path, expired } of CASES) {
      api.lifetime = expired ? 5 : 3600;
      const { page, url, call } = await open(path);
      await call('login');
      await page.goto('about:blank');
      if (expired) await sleep(api.lifetime * 1000);
      await page.goto(url);
      // The element is empty until its first rendering.
      const trips = Number(await page.locator('output', { hasText: /\d/ }).textContent());
      rows.push([label, trips]);
      await page.close();
    }
    return table(['Stored session', 'Round trips before the guarded page'], rows);
  });
}
