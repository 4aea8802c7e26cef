import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.cjs';

export const LAUNCH = { executablePath: findChromium(), args: CHROMIUM_FLAGS };

/** Loopback under a name that the browser does not trust, which makes it a plain-HTTP origin. */
export const PLAIN_HOST = 'plain.test';

/** For checks of a page's life cycle: the back-forward cache is on, and `PLAIN_HOST` resolves. */
export const LAUNCH_FOR_TABS = {
  ...LAUNCH,
  ignoreDefaultArgs: ['--disable-back-forward-cache'],
  args: [
    ...LAUNCH.args,
    `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`,
    '--no-proxy-server',
    // The headless shell has the back-forward cache off unless it is asked.
    '--enable-bfcache',
  ],
};
