import { CHROMIUM_FLAGS, findChromium, findHeadlessShell } from '../../tools/browsers.cjs';

export const LAUNCH = { executablePath: findHeadlessShell(), args: CHROMIUM_FLAGS };

/** For checks of how long pages and workers live, which the full browser decides in its own way. */
export const LAUNCH_FULL_BROWSER = { ...LAUNCH, executablePath: findChromium() };

/** Loopback under a name that the browser does not trust, which makes it a plain-HTTP origin. */
export const PLAIN_HOST = 'plain.test';

/** The full browser, in which the back-forward cache is on and `PLAIN_HOST` resolves. */
export const LAUNCH_FOR_TABS = {
  ...LAUNCH_FULL_BROWSER,
  ignoreDefaultArgs: ['--disable-back-forward-cache'],
  args: [
    ...LAUNCH.args,
    `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`,
    '--no-proxy-server',
    // The headless shell has the back-forward cache off unless it is asked.
    '--enable-bfcache',
  ],
};
