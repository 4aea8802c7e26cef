import { type BrowserContext, expect, test } from '@playwright/test';
import { interruptRenewals, type Plan } from './interruptions';
import type { PageSettings } from './page';
import { serveRelayApp } from './serve';

const SEED = Number(process.env['SEED'] ?? 1);
const ROUNDS = Number(process.env['ROUNDS'] ?? 50);
const NONE = { reload: 0, navigation: 0, closing: 0 };

async function run(context: BrowserContext, settings: PageSettings, plan: Plan) {
  const server = await serveRelayApp(settings);
  const tally = await interruptRenewals(server, context, plan).finally(() => server.stop());
  const result = { ...tally, reuses: server.reuses };
  console.log(JSON.stringify({ ...settings, ...plan, ...result }));
  return result;
}

for (const tabs of [1, 3]) {
  const plan = { tabs, rounds: ROUNDS, seed: SEED + tabs };

  test(`${ROUNDS} interrupted renewals in ${tabs} tab(s) lose no session`, async ({ context }) => {
    const result = await run(context, { relay: true }, plan);
    expect(result).toMatchObject({ lost: NONE, reuses: 0 });
    expect(result.inFlight).toBeGreaterThan(0);
  });

  test(`the first of them lose it in ${tabs} tab(s) without the relay`, async ({ context }) => {
    const rounds = Math.ceil(ROUNDS / 5);
    const result = await run(context, { relay: false }, { ...plan, rounds });
    expect(result.lost).not.toEqual(NONE);
    expect(result.reuses).toBeGreaterThan(0);
  });
}

test('a refresh token in a cookie survives them too', async ({ context }) => {
  const plan = { tabs: 1, rounds: Math.ceil(ROUNDS / 4), seed: SEED };
  const result = await run(context, { relay: true, cookie: 'refresh' }, plan);
  expect(result).toMatchObject({ lost: NONE, reuses: 0 });
});
