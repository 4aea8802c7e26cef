// The relay's tests for Firefox and WebKit, where only a service worker outlives its page.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Browser } from '../support/other-browsers';
import { NO_LOSSES, tallyInterruptions } from './interruptions';
import { observeReferers, REFERER_CASES } from './referer';
import { WORKERS } from './serve';

export function testRelayIn(browser: Browser): void {
  const settings = WORKERS['service worker'];

  for (const [where, cookie, tabs, rounds] of [
    ['storage', undefined, 1, 6],
    ['a cookie', 'refresh', 2, 3],
  ] as const) {
    test(`the relay keeps a refresh token in ${where} through interrupted renewals`, async () => {
      const plan = { tabs, rounds, seed: 1 };
      const tally = await tallyInterruptions(browser, { ...settings, cookie }, plan);
      assert.deepEqual([tally.lost, tally.reuses], [NO_LOSSES, 0]);
      assert.ok(tally.inFlight > 0);
    });
  }

  for (const given of REFERER_CASES) {
    test(`the relay sends the page's Referer: ${given.name}`, async () => {
      assert.deepEqual(await observeReferers(browser, settings, given), {
        who: 'ada',
        referers: [given.expected, given.expected],
        warnings: [],
      });
    });
  }
}
