import { LAUNCH_FOR_TABS } from '../support/launch';
import { suiteConfig } from '../support/playwright';

export default suiteConfig(__dirname, {
  fullyParallel: true,
  use: { launchOptions: LAUNCH_FOR_TABS },
});
