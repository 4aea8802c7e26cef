// Interrupts renewals at seeded moments, in any browser that has these few methods.
import { setTimeout as sleep } from 'node:timers/promises';
import type { FixtureServer } from '../support/fixture-server';
import type { PageSettings } from './page';
import { serveRelayApp } from './serve';

export interface Tab {
  goto(url: string): Promise<unknown>;
  reload(): Promise<unknown>;
  evaluate<T, A>(work: (argument: A) => T, argument?: A): Promise<Awaited<T>>;
  close(): Promise<unknown>;
}

export interface Plan {
  readonly tabs: number;
  readonly rounds: number;
  readonly seed: number;
}

export const ACCIDENTS = ['reload', 'navigation', 'closing'] as const;
type Accident = (typeof ACCIDENTS)[number];

export interface Tally {
  /** By accident: how many rounds there were, and how many ended with a tab signed out. */
  readonly rounds: Record<Accident, number>;
  readonly lost: Record<Accident, number>;
  /** Rounds in which the server had spent the token and not yet answered when the page went. */
  inFlight: number;
}

/** How long after a renewal's start, its arrival at the server or its reply the accident may come. */
const SPREAD = 40;

/** Enough to outlast the two minutes after which a renewal without an answer is repeated. */
const MOST_TRIES = 50;

export const NO_LOSSES = { reload: 0, navigation: 0, closing: 0 };

/** Carries out the plan against a server of its own. `reuses` counts refresh tokens sent twice. */
export async function tallyInterruptions(
  browser: { newPage(): Promise<Tab> },
  settings: PageSettings,
  plan: Plan,
): Promise<Tally & { reuses: number }> {
  const server = await serveRelayApp(settings);
  const tally = await interruptRenewals(server, browser, plan).finally(() => server.stop());
  return { ...tally, reuses: server.reuses };
}

async function interruptRenewals(
  server: FixtureServer,
  browser: { newPage(): Promise<Tab> },
  plan: Plan,
): Promise<Tally> {
  const random = seededRandom(plan.seed);
  const pick = <T>(options: readonly T[]): T => options[Math.floor(random() * options.length)]!;
  const tally: Tally = { rounds: { ...NO_LOSSES }, lost: { ...NO_LOSSES }, inFlight: 0 };

  async function openTab(): Promise<Tab> {
    const tab = await browser.newPage();
    await tab.goto(server.origin());
    return tab;
  }

  const tabs = [await openTab()];
  await tabs[0]!.evaluate(() => relayApp.login('ada'));
  while (tabs.length < plan.tabs) tabs.push(await openTab());
  const whoIsThere = () => Promise.all(tabs.map((tab) => tab.evaluate(() => relayApp.who())));

  async function strike(accident: Accident, index: number): Promise<void> {
    const tab = tabs[index]!;
    if (accident === 'reload') await tab.reload();
    else if (accident === 'navigation') await tab.goto(`${server.origin()}/elsewhere`);
    else await tab.close();
  }

  async function comeBack(accident: Accident, index: number): Promise<void> {
    if (accident === 'navigation') await tabs[index]!.goto(server.origin());
    if (accident === 'closing') tabs[index] = await openTab();
  }

  await whoIsThere();
  for (let round = 0; round < plan.rounds; round++) {
    const accident = ACCIDENTS[round % ACCIDENTS.length]!;
    const index = Math.floor(random() * tabs.length);
    const phase = pick(['starting', 'in flight', 'in flight', 'answered']);
    const offset = random() * SPREAD;
    const answersLate = random() < 0.5;

    server.expire();
    const holding = server.holdNextReply();
    const answer = () => void holding.then((release) => release());
    await tabs[index]!.evaluate(() => void relayApp.who());
    if (phase !== 'starting') await untilRenewing(tabs[index]!, holding);
    if (phase === 'answered') answer();
    if (phase === 'in flight') tally.inFlight++;
    await sleep(offset);

    await strike(accident, index);
    // The reply comes either while the page is away, or once the next one has started.
    if (!answersLate) answer();
    await comeBack(accident, index);
    answer();

    tally.rounds[accident]++;
    if ((await whoIsThere()).every((who) => who === 'ada')) continue;
    tally.lost[accident]++;
    await tabs[0]!.evaluate(() => relayApp.login('ada'));
    for (const tab of tabs) await tab.reload();
    await whoIsThere();
  }

  for (const tab of tabs) await tab.close();
  return tally;
}

/** A request starts no renewal during a cool-down or a back-off, so the tab asks again, as an app would. */
async function untilRenewing(tab: Tab, arrival: Promise<unknown>): Promise<void> {
  const hasArrived = () => Promise.race([arrival.then(() => true), sleep(3_000, false)]);
  for (let tries = 1; !(await hasArrived()); tries++) {
    const view = await tab.evaluate(() =>
      JSON.stringify([relayApp.manager.getState(), relayApp.warnings]),
    );
    if (tries > MOST_TRIES) throw new Error(`No renewal reached the server: ${view}`);
    console.log(`No renewal has reached the server yet: ${view}`);
    await tab.evaluate(() => void relayApp.who());
  }
}

/** A Lehmer generator, so that a run can be repeated. */
function seededRandom(seed: number): () => number {
  let state = seed * 7919;
  return () => (state = (state * 48_271) % 0x7fffffff) / 0x7fffffff;
}
