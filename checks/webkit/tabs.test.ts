import { testTabsIn } from '../tabs/other-browsers';
import { launchWebKit } from './driver';

testTabsIn(launchWebKit);
