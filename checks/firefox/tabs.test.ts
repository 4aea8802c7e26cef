import { launch } from 'puppeteer-core';
import { findFirefox, FIREFOX_PREFS } from '../../tools/browsers.cjs';
import { testTabsIn } from '../tabs/other-browsers';

testTabsIn(() =>
  launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    extraPrefsFirefox: FIREFOX_PREFS,
    timeout: 180_000,
  }),
);
