import { basename, join } from 'node:path';
import { defineConfig, type PlaywrightTestConfig } from '@playwright/test';
import { LAUNCH } from './launch';

/** The Playwright configuration of the suite in this folder. `own` holds what differs from the others. */
export function suiteConfig(folder: string, own: PlaywrightTestConfig = {}): PlaywrightTestConfig {
  const base: PlaywrightTestConfig = {
    testMatch: '*.test.ts',
    outputDir: join(__dirname, '../../test-results', basename(folder)),
    workers: 2,
    forbidOnly: true,
    timeout: 120_000,
    expect: { timeout: 30_000 },
    reporter: 'list',
    use: { launchOptions: LAUNCH },
  };
  return defineConfig(base, own);
}
