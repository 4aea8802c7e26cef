import { suiteConfig } from '../support/playwright';

export default suiteConfig(__dirname, {
  testMatch: 'servers.test.ts',
  globalSetup: './install.ts',
  timeout: 60_000,
  expect: { timeout: 15_000 },
});
