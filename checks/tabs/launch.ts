import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.cjs';

/** Loopback under a name that the browser does not trust, which makes it a plain-HTTP origin. */
export const PLAIN_HOST = 'plain.test';

export const LAUNCH = {
  executablePath: findChromium(),
  ignoreDefaultArgs: ['--disable-back-forward-cache'],
  args: [
    ...CHROMIUM_FLAGS,
    `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`,
    '--no-proxy-server',
    // The headless shell has the back-forward cache off unless it is asked.
    '--enable-bfcache',
  ],
};
