// Uses the app and the servers of checks/ssr.
import { setTimeout as sleep } from 'node:timers/promises';
import { require as requireTypeScript } from 'tsx/cjs/api';
import { launchChromium } from '../browser.mjs';
import { figure, median, table } from '../report.mjs';

const load = (file) => requireTypeScript(`../../checks/ssr/${file}.ts`, import.meta.url);
const { addUsers, getPage, launchApi, launchRenderer, Proxy } = load('servers');

const LATENCY = 100;
const PAGES = [
  ['On the server, with `provideServerSession()`', '/projects'],
  ['In the browser', '/in-browser'],
];

export async function measure() {
  console.error('Building the app of checks/ssr…');
  await load('build').default();
  const servers = await Promise.all([
    launchApi(),
    launchRenderer({}),
    launchRenderer({ without: true }),
  ]);
  const [api, ...renderers] = servers;
  const sites = await Promise.all(renderers.map((renderer) => new Proxy(api, renderer).start()));
  try {
    const [{ cookie }] = await addUsers(api, [{ name: 'Ada' }]);
    // First, since it also warms the server up.
    const cost = await costPerRender(renderers, sites, cookie);
    return `${await timeToContent(sites[0], cookie)}\n\n${cost}`;
  } finally {
    for (const site of sites) site.stop();
    for (const server of servers) server.close();
  }
}

async function timeToContent(site, cookie) {
  site.rule = ({ from }, _response, pass) =>
    from === 'browser' ? sleep(LATENCY).then(pass) : pass();
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const devTools = await page.context().newCDPSession(page);
    const [name, value] = cookie.split('=');
    await page.context().addCookies([{ name, value, url: site.origin }]);
    await page.addInitScript(noteContent);

    async function visit(path, isCached) {
      await page.goto('about:blank');
      if (!isCached) await devTools.send('Network.clearBrowserCache');
      await page.goto(site.origin + path);
      await page.waitForFunction(() => window.app && window.contentAt);
      return page.evaluate(() => window.contentAt);
    }

    await visit('/projects', true);
    const rows = [];
    for (const [label, path] of PAGES) {
      const times = [[], []];
      for (let round = 0; round < 7; round++) {
        times[0].push(await visit(path, false));
        times[1].push(await visit(path, true));
      }
      rows.push([label, ...times.map((list) => figure(median(list)))]);
    }
    return table(['Rendered', 'ms, first visit', 'ms, scripts cached'], rows);
  } finally {
    await browser.close();
  }
}

/** Runs in the page. It notes the first frame that has the user's data. */
function noteContent() {
  const look = () =>
    document.querySelector('li')
      ? (window.contentAt = performance.now())
      : requestAnimationFrame(look);
  requestAnimationFrame(look);
}

/** The two servers take turns, so that other work on the machine meets both alike. */
async function costPerRender(renderers, sites, cookie) {
  const RENDERS = 50;
  async function turn(index) {
    const before = Number(await renderers[index].control('cpu'));
    for (let count = 0; count < RENDERS; count++) {
      const { html } = await getPage(`${sites[index].origin}/plain`, { cookie });
      if (html.includes('<p>Ada') !== (index === 0)) throw new Error(`A wrong page: ${html}`);
    }
    return (Number(await renderers[index].control('cpu')) - before) / RENDERS;
  }

  const rounds = [];
  for (let round = 0; round < 17; round++) rounds.push([await turn(0), await turn(1)]);
  const warm = rounds.slice(6);
  const row = (label, pick) => [label, figure(median(warm.map(pick)), 2)];
  return table(
    ['One render', 'ms of CPU'],
    [
      row('With `provideServerSession()`', ([time]) => time),
      row('Without it, and with the same `user` call', ([, time]) => time),
      row('Added', ([time, baseline]) => time - baseline),
    ],
  );
}
