import { defineConfig } from '@playwright/test';
import { LAUNCH } from './launch';

export default defineConfig({
  testMatch: '*.test.ts',
  outputDir: '../../test-results/tabs',
  workers: 2,
  forbidOnly: true,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  reporter: 'list',
  use: { launchOptions: LAUNCH },
});
