import { type Tab, World } from '../../projects/authogonal/core/src/manager/world.fixture';
import { PERSON_LIMIT } from '../../projects/authogonal/core/src/platform/limits';
import { VirtualBrowser } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import { VirtualClock } from '../../projects/authogonal/core/src/platform/virtual-clock.fixture';
import { startReauthentication } from '../../projects/authogonal/core/src/reauthentication/start-reauthentication';
import { STORAGE_WAIT } from './allowances';
import { Api } from './api';
import { App } from './app';
import { History } from './history';
import { createIdleTimeouts } from './idle';
import { Network } from './network';
import { Referee } from './referee';
import type { Schedule, Step } from './schedule';
import { Site } from './site';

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
  const site = new Site(world, schedule);
  const api = new Api(world, site);
  const network = Object.assign(new Network(world, schedule.transits), {
    log,
    api: api.handle.bind(api),
  });
  const history = new History(schedule, world, network, site, api);
  const referee = new Referee(history);
  const app = new App(history, referee);
  const startIdleTimeout = createIdleTimeouts(world, schedule.idleTimeout);
  const { frozen } = history;
  history.hasStorageFailed = schedule.storage !== 'working';
  let tabs: Tab[] = [];

  function open(before?: Tab): void {
    const tab = world.newTab((virtual) => ({
      ...site.settingsFor(virtual),
      onSessionEnd: () => referee.noteSessionEnd(virtual),
    }));
    const number = history.openedAt.size;
    history.openedAt.set(tab, clock.elapsed);
    if (before) {
      tab.leftBehind = before.leftBehind;
      history.nextPage.set(before, tab);
    }
    if (log)
      tab.manager.subscribe((event) =>
        log(`${Math.round(clock.elapsed)} tab ${number} ${JSON.stringify(event)}`),
      );
    tabs.push(tab);
    referee.watch(tab);
    // Every other tab is on a public page.
    const isGuardedPageOpen = () => number % 2 === 0;
    if (schedule.reauthenticates)
      app.dialogs.set(tab, startReauthentication(tab.manager, { isGuardedPageOpen }));
    if (schedule.idleTimeout) app.idleTimeouts.set(tab, startIdleTimeout(tab));
    referee.track(tab, 'start-up', tab.manager.silentLogin());
  }

  function close(tab: Tab): void {
    tab.close();
    history.closedAt.set(tab, clock.elapsed);
    tabs = tabs.filter((other) => other !== tab);
  }

  function thaw(tab: Tab): void {
    if (!frozen.delete(tab)) return;
    history.thawedAt.set(tab, clock.elapsed);
    tab.thaw();
  }

  function perform(step: Step): unknown {
    switch (step.do) {
      case 'open':
        return tabs.length < MOST_TABS && open();
      case 'restart':
        // That ends the relay's workers too.
        for (const tab of [...browser.tabs]) close(tab as Tab);
        browser.restart();
        history.restarts.push(clock.elapsed);
        return open();
      case 'requestEverywhere':
        return tabs.forEach((tab) => frozen.has(tab) || app.request(tab));
      case 'expireAccess':
        return world.server.forget('access');
      case 'revokeRefresh':
        return world.server.forget('refresh');
      case 'revokeAll':
        return world.server.families.forEach((family) => (family.revoked = true));
      case 'storage':
        history.hasStorageFailed ||= step.is !== 'working';
        return (browser.storage = step.is);
      case 'offline':
        return (network.online = false);
      case 'online':
        network.online = true;
        return tabs.forEach((tab) => tab.wake());
      case 'sleep':
        history.leapt += step.ms;
        return world.sleep(step.ms);
      case 'clockJump':
        history.leapt += Math.abs(step.ms);
        history.wasClockSetBack ||= step.ms < 0;
        return clock.jump(step.ms);
      default: {
        const tab = tabs[step.tab % tabs.length];
        if (tab) log?.(`  in tab ${[...history.openedAt.keys()].indexOf(tab)}`);
        return tab ? performIn(tab, step) : open();
      }
    }
  }

  function performIn(tab: Tab, step: Extract<Step, { tab: number }>): unknown {
    const { manager } = tab;
    if (step.do === 'close' || step.do === 'reload')
      return (close(tab), step.do === 'reload' && open(tab));
    // Turning to a frozen tab thaws it, which is that step.
    if (frozen.has(tab)) return thaw(tab);
    switch (step.do) {
      case 'login':
        return app.logIn(tab, step);
      case 'update':
        return app.update(tab, step);
      case 'switchTenant':
        return app.switchTenant(tab, step);
      case 'changePassword':
        return app.changePassword(tab);
      case 'type':
        return app.type(tab);
      case 'ask':
        return referee.track(tab, 'ask', Promise.resolve(app.dialogs.get(tab)?.ask()));
      case 'cancelAsking':
        return app.dialogs.get(tab)?.cancel();
      case 'logout':
        return app.logOut(tab);
      case 'logoutAndSignUp':
        return app.logOut(tab).then(() => app.signUp(tab, 'eve', false));
      case 'request':
        return app.request(tab);
      case 'sensitiveRequest':
        return app.request(tab, `sensitive/${world.server.families.length}`);
      case 'abort': {
        const controller = new AbortController();
        void app.request(tab, 'items', { signal: controller.signal });
        return tab.platform.setTimer(() => controller.abort(), 10);
      }
      case 'renew':
        return referee.track(tab, 'renewal', manager.onAccessExpired());
      case 'reloadUser':
        return referee.track(tab, 'reloadUser', manager.reloadUser());
      default:
        // Browsers freeze only idle background tabs, and none that holds a Web Lock.
        return (
          !manager.getState().pending &&
          !history.logouts.some((one) => one.tab === tab && one.at > history.now - STORAGE_WAIT) &&
          !browser.isBusy(tab) &&
          !browser.busyTabs.has(tab) &&
          (frozen.add(tab), tab.freeze())
        );
    }
  }

  async function untilNothingIsPending(): Promise<void> {
    while (tabs.some(({ manager }) => manager.getState().pending) && clock.elapsed < 1e7)
      await clock.advance(700);
  }

  network.calm = true;
  open();
  open();
  await clock.advance(1_000);
  if (!site.adoptions && !site.legacy) {
    app.logIn(tabs[0]!, {
      user: 'ada',
      remember: schedule.seed % 2 === 0,
      wrongPassword: false,
      by: 'backend',
    });
  }
  await clock.advance(2_000);
  network.calm = false;

  for (const [step, pause] of schedule.steps) {
    log?.(`${Math.round(clock.elapsed)} ${JSON.stringify(step)}`);
    perform(step);
    await clock.advance(pause);
  }

  network.calm = network.online = true;
  // One more renewal shows that renewing works. Dozens would only take time.
  world.server.lifetimes.access = Math.max(world.server.lifetimes.access, 3_600);
  tabs.forEach(thaw);
  if (!tabs.length) open();
  await clock.advance(CALM_DOWN);
  // A request makes each tab meet whatever the server has revoked.
  tabs.forEach((tab) => void app.request(tab));
  await clock.advance(10_000);
  // Hanging storage slows each step of a renewal.
  if (browser.storage === 'hanging') await clock.advance(60_000);
  await untilNothingIsPending();
  // Nobody answers a dialog any more.
  if (tabs.some((tab) => app.dialogs.get(tab)?.request())) {
    await clock.advance(PERSON_LIMIT + 10_000);
    // The dialog held the last requests back.
    tabs.forEach((tab) => void app.request(tab));
    await clock.advance(60_000);
  }
  await untilNothingIsPending();
  referee.checkEnding(tabs);
  return history.violations;
}
