import { chromium } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../tools/browsers.cjs';
import { buildApp } from './build.mjs';
import { startServer } from './server.mjs';

export function launchChromium() {
  // Other people's libraries run here, and may reach loopback only.
  const loopbackOnly = [
    '--no-proxy-server',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  return chromium.launch({
    executablePath: findChromium(),
    args: [...CHROMIUM_FLAGS, ...loopbackOnly],
  });
}

/** Builds and serves an app for `measure`, which gets the server's `api` and a way to `open` tabs. */
export async function withApp(app, measure) {
  const { api, origin, close } = await startServer(await buildApp(app));
  const browser = await launchChromium();
  try {
    return await measure({ api, open: (...where) => openTab(browser, origin, ...where) });
  } finally {
    await browser.close();
    close();
  }
}

/** Each tab has storage and a process of its own. */
async function openTab(browser, origin, path = '/', initScript) {
  const page = await browser.newPage();
  if (initScript) await page.addInitScript(initScript);
  await page.goto(origin + path);
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Performance.enable');

  async function metric(wanted) {
    const { metrics } = await devTools.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === wanted).value;
  }

  /** Calls a method of the object that the app has put in `window.bench`. */
  const call = (...invocation) =>
    page.evaluate(async ([method, argument]) => (await window.bench)[method](argument), invocation);

  await page.evaluate(async () => void (await window.bench));
  return {
    page,
    url: origin + path,
    call,
    metric,
    /** Milliseconds for which the page's main thread runs. Other programs hardly change that. */
    async time(work) {
      const before = await metric('ThreadTime');
      await work();
      return ((await metric('ThreadTime')) - before) * 1000;
    },
    async heap() {
      await devTools.send('HeapProfiler.collectGarbage');
      return metric('JSHeapUsedSize');
    },
    /** Bytes of live JavaScript values. Unlike `heap`, it leaves out the code that V8 compiles. */
    async liveData() {
      let text = '';
      const append = ({ chunk }) => (text += chunk);
      devTools.on('HeapProfiler.addHeapSnapshotChunk', append);
      await devTools.send('HeapProfiler.takeHeapSnapshot');
      devTools.off('HeapProfiler.addHeapSnapshotChunk', append);
      return dataIn(JSON.parse(text));
    },
  };
}

function dataIn({ snapshot: { meta }, nodes }) {
  const [type, size] = ['type', 'self_size'].map((field) => meta.node_fields.indexOf(field));
  let bytes = 0;
  for (let node = 0; node < nodes.length; node += meta.node_fields.length) {
    const kind = meta.node_types[type][nodes[node + type]];
    if (kind !== 'code' && kind !== 'native') bytes += nodes[node + size];
  }
  return bytes;
}
