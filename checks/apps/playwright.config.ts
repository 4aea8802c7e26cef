import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.cjs';

/**
 * Chromium loads two pages for its address bar with each new context, which costs more than a test
 * does. The flag replaces Playwright's own, so the second row repeats what matters of that.
 */
const UNWANTED_FEATURES = [
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup',
  'AimEnabled,HttpsUpgrades,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch',
];
const args = [...CHROMIUM_FLAGS, `--disable-features=${UNWANTED_FEATURES.join()}`];

export default defineConfig({
  testMatch: '*.test.ts',
  globalSetup: './build.ts',
  outputDir: '../../test-results/apps',
  workers: 2,
  forbidOnly: true,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: findChromium(), args } },
});
