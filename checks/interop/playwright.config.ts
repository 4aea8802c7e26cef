import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.cjs';

export default defineConfig({
  testMatch: '*.test.ts',
  outputDir: '../../test-results/interop',
  workers: 1,
  forbidOnly: true,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: findChromium(), args: CHROMIUM_FLAGS } },
});
