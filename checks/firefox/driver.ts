import { launch } from 'puppeteer-core';
import { findFirefox, FIREFOX_PREFS } from '../../tools/browsers.cjs';
import type { Browser, Tab } from '../support/other-browsers';

export async function launchFirefox(): Promise<Browser & { version: string }> {
  const firefox = await launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    extraPrefsFirefox: FIREFOX_PREFS,
    timeout: 180_000,
  });
  return {
    version: (await firefox.version()).replace('firefox/', ''),
    newPage: async () => (await firefox.newPage()) as Tab,
    close: () => firefox.close(),
  };
}
