import { expect, test } from '@playwright/test';
import { observeReferers, REFERER_CASES } from './referer';
import { WORKERS } from './serve';

for (const [worker, settings] of Object.entries(WORKERS)) {
  for (const given of REFERER_CASES) {
    // A worker made from a blob gets no headers, and no script can read the page's.
    if (given.header && !settings.serviceWorker) continue;

    test(`a ${worker} sends the page's Referer: ${given.name}`, async ({ context }) => {
      expect(await observeReferers(context, settings, given)).toStrictEqual({
        who: 'ada',
        referers: [given.expected, given.expected],
        warnings: [],
      });
    });
  }
}
