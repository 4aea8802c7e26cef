import { LAUNCH_FULL_BROWSER } from '../support/launch';
import { suiteConfig } from '../support/playwright';

export default suiteConfig(__dirname, {
  fullyParallel: true,
  timeout: 300_000,
  use: { launchOptions: LAUNCH_FULL_BROWSER },
});
