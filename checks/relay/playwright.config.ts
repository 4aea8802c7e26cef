import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.cjs';

export default defineConfig({
  testMatch: '*.test.ts',
  outputDir: '../../test-results/relay',
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  timeout: 300_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: findChromium(), args: CHROMIUM_FLAGS } },
});
