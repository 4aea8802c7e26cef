import { LAUNCH_FOR_TABS } from '../support/launch';
import { suiteConfig } from '../support/playwright';

export default suiteConfig(__dirname, {
  timeout: 180_000,
  expect: { timeout: 60_000 },
  use: { launchOptions: LAUNCH_FOR_TABS },
});
