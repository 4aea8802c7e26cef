import { testRelayIn } from '../relay/other-browsers';
import { useBrowser } from '../support/other-browsers';
import { testTabsIn } from '../tabs/other-browsers';
import { launchFirefox } from './driver';

const browser = useBrowser(launchFirefox);
testTabsIn(browser);
testRelayIn(browser);
