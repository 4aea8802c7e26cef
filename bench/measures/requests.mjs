import { withApp } from '../browser.mjs';
import { installPeers, withVersion } from '../peers.mjs';
import { figure, median, table } from '../report.mjs';

const PEERS = ['ngx-auth', 'angular-oauth2-oidc', '@auth0/angular-jwt'];
const OURS = ['authogonal/signals', 'authogonal'];
const LIBRARIES = [...OURS, 'bare', 'bare with NgRx', ...PEERS];
const BASES = ['https://api.example.test/v1/', '/api/'];
const WARM_UP = 3;
const ROUNDS = 11;
/** V8 optimises the same code better in one page than in the next, so each race has new pages. */
const RACES = 9;
const COUNT = 20_000;

/** Median microseconds a request, by library. Each round starts with another one. */
async function race(open, base) {
  const runners = [];
  for (const library of LIBRARIES) {
    runners.push({ library, tab: await open(`/?library=${library}`), times: [] });
  }
  for (let round = -WARM_UP; round < ROUNDS; round++) {
    runners.push(runners.shift());
    for (const { tab, times } of runners) {
      const ms = await tab.time(() => tab.call('send', { base, count: COUNT }));
      if (round >= 0) times.push((ms * 1000) / COUNT);
    }
  }
  for (const { tab } of runners) await tab.page.close();
  return Object.fromEntries(runners.map(({ library, times }) => [library, median(times)]));
}

async function medianOfRaces(open, base) {
  const races = [];
  while (races.length < RACES) races.push(await race(open, base));
  const medianOf = (library) => median(races.map((times) => times[library]));
  return Object.fromEntries(LIBRARIES.map((library) => [library, medianOf(library)]));
}

export function measure() {
  installPeers();
  return withApp('requests', async ({ open }) => {
    const results = [];
    for (const base of BASES) results.push(await medianOfRaces(open, base));
    const row = (label, library) => [label, ...results.map((times) => figure(times[library], 1))];
    const ratioRow = (label, ours, others) => [
      label,
      ...results.map((times) => {
        const timesOf = (libraries) => libraries.map((library) => times[library]);
        return figure(Math.max(...timesOf(ours)) / Math.min(...timesOf(others)), 2);
      }),
    ];
    return table(
      ['Interceptor', 'µs, absolute URL', 'µs, relative URL'],
      [
        row('`authogonal/signals`', 'authogonal/signals'),
        row('`authogonal`, with NgRx', 'authogonal'),
        row('A bare one that sets one header', 'bare'),
        row('The bare one, in an app with NgRx', 'bare with NgRx'),
        ...PEERS.map((peer) => row(withVersion(peer), peer)),
        ratioRow('The slower of ours, divided by the fastest other library', OURS, PEERS),
        ratioRow('The slower of ours, divided by the bare one', OURS, ['bare']),
        ratioRow(
          'Ours divided by the bare one, both with NgRx',
          ['authogonal'],
          ['bare with NgRx'],
        ),
      ],
    );
  });
}
