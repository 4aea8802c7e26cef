import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../../tools/browsers.cjs';

export default defineConfig({
  testMatch: '*.test.ts',
  outputDir: '../../../test-results/demo',
  globalSetup: './global-setup.ts',
  // The panel's experiments act on every session of the one server.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  reporter: 'list',
  use: {
    baseURL: process.env['DEMO_URL'],
    viewport: { width: 1280, height: 800 },
    launchOptions: { executablePath: findChromium(), args: CHROMIUM_FLAGS },
  },
});
