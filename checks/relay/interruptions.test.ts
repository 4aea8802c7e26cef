// A short run. `npm run measure:relay` makes a long one, in three browsers.
import { expect, test } from '@playwright/test';
import { NO_LOSSES, tallyInterruptions } from './interruptions';
import { WORKERS } from './serve';

const SEED = Number(process.env['SEED'] ?? 1);
const ROUNDS = Number(process.env['ROUNDS'] ?? 12);

for (const tabs of [1, 3]) {
  const plan = { tabs, rounds: ROUNDS, seed: SEED + tabs };

  for (const [worker, settings] of Object.entries(WORKERS)) {
    test(`${ROUNDS} interrupted renewals in ${tabs} tab(s) lose no session with a ${worker}`, async ({
      context,
    }) => {
      const result = await tallyInterruptions(context, settings, plan);
      expect(result).toMatchObject({ lost: NO_LOSSES, reuses: 0 });
      expect(result.inFlight).toBeGreaterThan(0);
    });
  }

  test(`the first of them lose it in ${tabs} tab(s) without the relay`, async ({ context }) => {
    const rounds = Math.ceil(ROUNDS / 2);
    const result = await tallyInterruptions(context, { relay: false }, { ...plan, rounds });
    expect(result.lost).not.toEqual(NO_LOSSES);
    expect(result.reuses).toBeGreaterThan(0);
  });
}

for (const [worker, settings] of Object.entries(WORKERS)) {
  test(`a refresh token in a cookie survives them with a ${worker}`, async ({ context }) => {
    const plan = { tabs: 1, rounds: Math.ceil(ROUNDS / 2), seed: SEED };
    const result = await tallyInterruptions(context, { ...settings, cookie: 'refresh' }, plan);
    expect(result).toMatchObject({ lost: NO_LOSSES, reuses: 0 });
  });
}
