import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.cjs';

export default defineConfig({
  testMatch: 'servers.test.ts',
  outputDir: '../../test-results/servers',
  workers: 2,
  globalSetup: './install.ts',
  forbidOnly: true,
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: findChromium(), args: CHROMIUM_FLAGS } },
});
