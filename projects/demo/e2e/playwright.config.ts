import { suiteConfig } from '../../../checks/support/playwright';

export default suiteConfig(__dirname, {
  outputDir: '../../../test-results/demo',
  globalSetup: './global-setup.ts',
  // The panel's experiments act on every session of the one server.
  workers: 1,
  use: { baseURL: process.env['DEMO_URL'], viewport: { width: 1280, height: 800 } },
});
