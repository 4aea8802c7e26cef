// Prints what Firefox and WebKit get from the relay: npx tsx checks/relay/other-browsers.ts [rounds]
import { launch } from 'puppeteer-core';
import { findFirefox, FIREFOX_PREFS } from '../../tools/browsers.cjs';
import { launchWebKit } from '../webkit/driver';
import { interruptRenewals, type Tab } from './interruptions';
import type { PageSettings } from './page';
import { serveRelayApp } from './serve';

const SETUPS: Record<string, PageSettings> = {
  'no relay': { relay: false },
  relay: { relay: true },
};

async function measure(name: string, browser: { newPage(): Promise<Tab> }): Promise<void> {
  const plan = { tabs: 1, rounds: Number(process.argv[2] ?? 30), seed: 1 };
  for (const [setup, settings] of Object.entries(SETUPS)) {
    const server = await serveRelayApp(settings);
    try {
      const tally = await interruptRenewals(server, browser, plan);
      const tab = await browser.newPage();
      await tab.goto(server.origin());
      server.expire();
      await tab.evaluate(() => relayApp.who());
      const warnings = await tab.evaluate(() => relayApp.warnings.length);
      await tab.close();
      console.log(
        `${name}, ${setup}:`,
        JSON.stringify({ ...tally, reuses: server.reuses, warnings }),
      );
    } finally {
      server.stop();
    }
  }
}

async function main(): Promise<void> {
  const firefox = await launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    extraPrefsFirefox: FIREFOX_PREFS,
    timeout: 180_000,
  });
  await measure(await firefox.version(), firefox).finally(() => firefox.close());
  const webKit = await launchWebKit();
  await measure(`WebKit ${webKit.version}`, webKit).finally(() => webKit.close());
}

void main();
