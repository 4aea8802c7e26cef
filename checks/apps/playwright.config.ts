import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.cjs';

export default defineConfig({
  testMatch: '*.test.ts',
  globalSetup: './build.ts',
  outputDir: '../../test-results/apps',
  workers: 2,
  forbidOnly: true,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: findChromium(), args: CHROMIUM_FLAGS } },
});
