import type { Tab } from '../../projects/authogonal/core/src/manager/world.fixture';
import { startReauthentication } from '../../projects/authogonal/core/src/manager/start-reauthentication';
import {
  BACK_OFF,
  CALL_WAIT,
  LOGIN_WAIT,
  PERSON_WAIT,
  SERVER_WAIT,
  SPREAD,
  STORAGE_WAIT,
} from './allowances';
import { App } from './app';
import type { History } from './history';
import { createIdleTimeouts } from './idle';
import { Referee } from './referee';
import type { Schedule, Step } from './schedule';
import { setStage, setStorage } from './stage';
import type { Verdicts } from './verdicts';

const MOST_TABS = 5;
/** Long enough for every limit and back-off to pass. */
const CALM_DOWN = 600_000;

export interface Run {
  readonly history: History;
  readonly verdicts: Verdicts;
}

/** Plays one schedule and lets it calm down. Then a new user logs in, and makes a request in each tab. */
export async function play(
  schedule: Schedule,
  errors: unknown[],
  tell?: (line: string) => void,
): Promise<Run> {
  const history = setStage(schedule);
  const { world, site, network } = history;
  const { browser, clock } = world;
  const log = tell && ((line: string) => tell(`${Math.round(clock.elapsed)} ${line}`));
  network.log = log;
  const referee = new Referee(history);
  const app = new App(history, referee);
  const startIdleTimeout = createIdleTimeouts(world, schedule.idleTimeout);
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
    if (log) tab.manager.subscribe((event) => log(`tab ${number} ${JSON.stringify(event)}`));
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
    log?.(`tab ${[...history.openedAt.keys()].indexOf(tab)} closes`);
    tab.close();
    if (history.isFrozen(tab)) history.freezes.get(tab)!.to = clock.elapsed;
    history.closedAt.set(tab, clock.elapsed);
    tabs = tabs.filter((other) => other !== tab);
  }

  function thaw(tab: Tab): void {
    if (!history.isFrozen(tab)) return;
    history.freezes.get(tab)!.to = clock.elapsed;
    tab.thaw();
  }

  function requestEverywhere(path?: string): void {
    for (const tab of tabs) if (!history.isFrozen(tab)) void app.request(tab, path);
  }

  /** Acts once the renewal has left, or soon if none does. */
  async function renewAnd(tab: Tab, act: () => unknown): Promise<void> {
    const soon = new Promise<void>((resolve) => clock.setTimer(resolve, SPREAD / 2));
    const leaving = Promise.race([network.nextRenewal(), soon]);
    referee.track(tab, 'renewal', tab.manager.onAccessExpired());
    await leaving;
    // In a task of its own, since a page does not close in the middle of one.
    clock.setTimer(() => tab.isOpen() && act(), 0);
  }

  function noteWithdrawal(): void {
    world.server.families.forEach((_, family) =>
      history.withdrawals.push({ at: history.now, family }),
    );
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
        return requestEverywhere();
      case 'uploadEverywhere':
        return requestEverywhere('upload');
      case 'breakServer':
        network.brokenUntil = history.now + CALL_WAIT + BACK_OFF;
        perform({ do: 'expireAccess' });
        return requestEverywhere();
      case 'disturb':
        return network.next.set(step.endpoint, step.transit);
      case 'expireAccess':
        noteWithdrawal();
        return world.server.forget('access');
      case 'revokeRefresh':
        noteWithdrawal();
        return world.server.forget('refresh');
      case 'revokeAll':
        noteWithdrawal();
        return world.server.families.forEach((family) => (family.revoked = true));
      case 'storage':
        return setStorage(history, step.is);
      case 'offline':
        return (network.online = false);
      case 'online':
        network.online = true;
        return tabs.forEach((tab) => tab.wake());
      case 'sleep':
        noteWithdrawal();
        history.leaps.push({ at: history.now, ms: step.ms });
        return world.sleep(step.ms);
      case 'clockJump':
        history.leaps.push({ at: history.now, ms: step.ms });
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
    if (history.isFrozen(tab)) return thaw(tab);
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
        return app.cancelAsking(tab);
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
      case 'renewIntoTenant':
        if (schedule.hasTenants) site.accounts.moveAllTo(step.tenant);
        // Just as the new tokens have come.
        return renewAnd(tab, () => clock.setTimer(requestEverywhere, 80));
      case 'leaveWhileRenewing':
        return renewAnd(tab, () => performIn(tab, { do: step.by, tab: step.tab }));
      case 'impersonate':
        return app.impersonate(tab, step.user);
      case 'reloadUser':
        return referee.track(tab, 'reloadUser', manager.reloadUser());
      default:
        // Browsers freeze only idle background tabs, and none that holds a Web Lock.
        return (
          !manager.getState().pending &&
          !history.logouts.some((one) => one.tab === tab && one.at > history.now - STORAGE_WAIT) &&
          !browser.isBusy(tab) &&
          (history.freezes.set(tab, { from: history.now, to: Infinity }), tab.freeze())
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
  if (!site.adoptions.length && !site.legacy) {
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
    log?.(JSON.stringify(step));
    perform(step);
    await clock.advance(pause);
  }

  network.calm = network.online = true;
  // One more renewal shows that renewing works. Dozens would only take time.
  world.server.lifetimes.access = Math.max(world.server.lifetimes.access, 3_600);
  tabs.forEach(thaw);
  // A page may be about to leave.
  await clock.advance(SPREAD);
  if (!tabs.length) open();
  await clock.advance(CALM_DOWN);
  // A request makes each tab meet whatever the server has revoked.
  requestEverywhere();
  await clock.advance(10_000);
  // Hanging storage slows each step of a renewal.
  if (browser.storage === 'hanging') await clock.advance(60_000);
  await untilNothingIsPending();
  // Nobody answers a dialog any more.
  if (tabs.some((tab) => app.dialogs.get(tab)?.request())) {
    await clock.advance(PERSON_WAIT + 10_000);
    // The dialog held the last requests back.
    requestEverywhere();
    await clock.advance(60_000);
  }
  await untilNothingIsPending();
  referee.checkClosing(tabs);

  // Whatever has happened, the app must still be of use.
  app.logIn(tabs.at(-1)!, { user: 'zoe', remember: false, wrongPassword: false, by: 'backend' });
  await clock.advance(LOGIN_WAIT);
  requestEverywhere();
  await clock.advance(SERVER_WAIT + SPREAD);
  referee.checkAllSettled();
  referee.checkNoErrors(errors);
  return { history, verdicts: referee.verdicts };
}
