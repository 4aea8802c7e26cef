import { defineConfig } from '@playwright/test';
import { LAUNCH } from '../tabs/launch';

export default defineConfig({
  testMatch: '*.test.ts',
  outputDir: '../../test-results/release',
  fullyParallel: true,
  workers: 2,
  forbidOnly: true,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: { launchOptions: LAUNCH },
});
