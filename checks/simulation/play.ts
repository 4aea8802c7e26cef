import { PASSWORD } from '../../projects/authogonal/core/src/manager/model-server.fixture';
import { API, type Tab, World } from '../../projects/authogonal/core/src/manager/world.fixture';
import { VirtualBrowser } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import { VirtualClock } from '../../projects/authogonal/core/src/platform/virtual-clock.fixture';
import { createLoginCredentials } from '../../projects/authogonal/core/src/services/credentials';
import { Network } from './network';
import { Referee } from './referee';
import type { Schedule, Step } from './schedule';

const MOST_TABS = 5;
/** Long enough for every limit and back-off to pass. */
const CALM_DOWN = 600_000;

/** Plays one schedule, lets it calm down, and returns the invariants that it broke. */
export async function play(schedule: Schedule, log?: (line: string) => void): Promise<string[]> {
  const clock = new VirtualClock(schedule.seed);
  const browser = new VirtualBrowser(clock);
  browser.storage = schedule.storage;
  browser.latency = () => 1 + clock.random() * 30;
  const world = new World(browser);
  world.server.lifetimes.access = schedule.accessLifetime;
  const network = new Network(world, schedule.fates);
  const referee = new Referee(world, network);
  const frozen = new Set<Tab>();
  let tabs: Tab[] = [];
  let opened = 0;
  let requests = 0;
  let leapt = 0;

  function open(): void {
    const tab = world.newTab({ instantStart: schedule.instantStart });
    const name = `tab ${opened++}`;
    if (log)
      tab.manager.subscribe((event) =>
        log(`${Math.round(clock.elapsed)} ${name} ${JSON.stringify(event)}`),
      );
    tabs.push(tab);
    referee.watch(tab);
    referee.track(tab, 'start-up', tab.manager.silentLogin());
  }

  function close(tab: Tab): void {
    tab.close();
    referee.closedAt.set(tab, clock.elapsed);
    tabs = tabs.filter((other) => other !== tab);
  }

  function thaw(tab: Tab): void {
    if (!frozen.delete(tab)) return;
    referee.thawedAt.set(tab, clock.elapsed);
    tab.thaw();
  }

  function request(tab: Tab, signal?: AbortSignal): Promise<Response> {
    const url = `${API}/items/${requests++}`;
    referee.noteRequest(url, tab);
    const response = tab.fetch(url, { signal });
    referee.track(tab, 'request', response);
    return response;
  }

  function leap(ms: number): void {
    leapt += Math.abs(ms);
    referee.clockPassedExpiry ||= leapt >= world.server.lifetimes.refresh * 1000;
  }

  function perform(step: Step): unknown {
    switch (step.do) {
      case 'open':
        return tabs.length < MOST_TABS && open();
      case 'requestEverywhere':
        return tabs.forEach((tab) => frozen.has(tab) || request(tab));
      case 'expireAccess':
        return world.server.forget('access');
      case 'revokeRefresh':
        return world.server.forget('refresh');
      case 'storage':
        return (browser.storage = step.is);
      case 'offline':
        return (network.online = false);
      case 'online':
        network.online = true;
        return tabs.forEach((tab) => tab.wake());
      case 'sleep':
        leap(step.ms);
        return world.sleep(step.ms);
      case 'clockJump':
        leap(step.ms);
        return clock.jump(step.ms);
      default: {
        const tab = tabs[step.tab % tabs.length];
        return tab ? performIn(tab, step) : open();
      }
    }
  }

  function performIn(tab: Tab, step: Extract<Step, { tab: number }>): unknown {
    const { manager } = tab;
    if (step.do === 'close' || step.do === 'reload')
      return (close(tab), step.do === 'reload' && open());
    // Turning to a frozen tab thaws it, which is that step.
    if (frozen.has(tab)) return thaw(tab);
    switch (step.do) {
      case 'login': {
        const password = step.wrongPassword ? 'SECRET-wrong' : PASSWORD;
        const credentials = createLoginCredentials({
          userId: step.user,
          password,
          remember: step.remember,
        });
        return referee.track(tab, 'login', manager.manualLogin(credentials));
      }
      case 'logout':
        referee.noteLogout(tab);
        referee.track(tab, 'logout', manager.logout());
        return referee.expect(manager.getState().status === 'anonymous', 'logout is immediate');
      case 'request':
        return void request(tab);
      case 'abort': {
        const controller = new AbortController();
        void request(tab, controller.signal);
        return clock.setTimer(() => controller.abort(), 10);
      }
      case 'renew':
        return referee.track(tab, 'renewal', manager.onAccessExpired());
      case 'reloadUser':
        return referee.track(tab, 'reloadUser', manager.reloadUser());
      default:
        // Browsers freeze only idle background tabs.
        return (
          !manager.getState().pending && !browser.isBusy(tab) && (frozen.add(tab), tab.freeze())
        );
    }
  }

  open();
  open();
  network.calm = true;
  await clock.advance(1_000);
  void tabs[0]!.login('ada', schedule.seed % 2 === 0);
  await clock.advance(2_000);
  network.calm = false;

  for (const [step, pause] of schedule.steps) {
    log?.(`${Math.round(clock.elapsed)} ${JSON.stringify(step)}`);
    perform(step);
    await clock.advance(pause);
  }

  network.calm = network.online = true;
  tabs.forEach(thaw);
  await clock.advance(CALM_DOWN);
  // A request makes each tab meet whatever the server has revoked.
  tabs.forEach((tab) => void request(tab));
  await clock.advance(10_000);
  while (tabs.some(({ manager }) => manager.getState().pending) && clock.elapsed < 1e7)
    await clock.advance(700);
  referee.checkConvergence(tabs);
  for (const [name, tab] of referee.unsettled)
    referee.expect(!tab.isOpen(), 'every promise settles', name);
  return referee.violations;
}
