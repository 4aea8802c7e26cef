import { suiteConfig } from '../support/playwright';

export default suiteConfig(__dirname, {
  globalSetup: './build.ts',
  timeout: 90_000,
  expect: { timeout: 15_000 },
});
