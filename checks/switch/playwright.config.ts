import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.cjs';

export default defineConfig({
  testMatch: '*.test.ts',
  outputDir: '../../test-results/switch',
  workers: 1,
  forbidOnly: true,
  timeout: 60_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: findChromium(), args: CHROMIUM_FLAGS } },
});
