const { CHROMIUM_FLAGS, FIREFOX_PREFS, findChromium } = require('./tools/browsers.cjs');

// A framework, because the Angular builder replaces `files`.
function addSetupFile(files) {
  const pattern = require.resolve('./tools/karma-setup.js');
  files.push({ pattern, included: true, served: true, watched: false });
}
addSetupFile.$inject = ['config.files'];

module.exports = (config) => {
  process.env.CHROME_BIN = findChromium();
  config.set({
    frameworks: ['jasmine', 'setup'],

    plugins: [
      require('karma-jasmine'),
      require('karma-chrome-launcher'),
      require('karma-firefox-launcher'),
      require('karma-coverage'),
      { 'framework:setup': ['factory', addSetupFile] },
    ],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    browsers: ['Chromium'],
    customLaunchers: {
      // The launcher's headless preset fixes the debugging port, so two runs would clash.
      Chromium: {
        base: 'Chrome',
        flags: ['--headless', '--remote-debugging-port=0', ...CHROMIUM_FLAGS],
      },
      QuietFirefox: { base: 'FirefoxHeadless', prefs: FIREFOX_PREFS },
    },
    captureTimeout: 180_000,
    browserNoActivityTimeout: 60_000,
    pingTimeout: 60_000,
    client: { jasmine: { failSpecWithNoExpectations: true, timeoutInterval: 30_000 } },
    reporters: ['dots'],
    coverageReporter: {
      dir: 'coverage',
      subdir: '.',
      reporters: [{ type: 'html' }, { type: 'text', skipFull: true }],
      check: { global: { lines: 95, branches: 90 } },
    },
  });
};
