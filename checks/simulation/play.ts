import { PASSWORD } from '../../projects/authogonal/core/src/manager/model-server.fixture';
import { API, type Tab, World } from '../../projects/authogonal/core/src/manager/world.fixture';
import { PERSON_LIMIT } from '../../projects/authogonal/core/src/platform/limits';
import { VirtualBrowser } from '../../projects/authogonal/core/src/platform/virtual-browser.fixture';
import { VirtualClock } from '../../projects/authogonal/core/src/platform/virtual-clock.fixture';
import {
  type Reauthentication,
  startReauthentication,
} from '../../projects/authogonal/core/src/reauthentication/start-reauthentication';
import {
  createLoginCredentials,
  createTokenCredentials,
} from '../../projects/authogonal/core/src/services/credentials';
import { Network } from './network';
import { Referee } from './referee';
import type { Schedule, Step } from './schedule';
import { type Person, Site } from './site';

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
  const network = new Network(world, schedule.fates);
  network.log = log;
  const referee = new Referee(schedule, world, network, site);
  const dialogs = new Map<Tab, Reauthentication>();
  if (schedule.storage !== 'working') referee.happened.add('storage-failed');
  const frozen = new Set<Tab>();
  let tabs: Tab[] = [];
  let opened = 0;
  let requests = 0;
  let leapt = 0;

  function open(): void {
    const tab = world.newTab((virtual) => ({
      ...site.settingsFor(virtual),
      onSessionEnd: () => referee.noteSessionEnd(virtual),
    }));
    // Every other tab is on a public page.
    const isGuarded = opened % 2 === 0;
    if (schedule.reauthenticates) {
      dialogs.set(tab, startReauthentication(tab.manager, { isGuardedPageOpen: () => isGuarded }));
    }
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
    referee.noteRequest(url, tab, dialogs.get(tab)?.request()?.reason === 'expired');
    const response = tab.fetch(url, { signal, method: requests % 3 ? 'GET' : 'POST' });
    referee.track(tab, 'request', response);
    return response;
  }

  function leap(ms: number): void {
    leapt += Math.abs(ms);
    if (leapt >= world.server.lifetimes.refresh * 1000) referee.happened.add('clock-passed-expiry');
  }

  function logIn(tab: Tab, step: Extract<Step, { do: 'login' }>): Promise<unknown> {
    const { user: userId, remember } = step;
    const password = step.wrongPassword ? 'SECRET-wrong' : PASSWORD;
    referee.noteLogin();
    if (!step.byApp || site.cookie) {
      return tab.manager.manualLogin(createLoginCredentials({ userId, password, remember }));
    }
    // As a sign-up does: the app's own call, which may never come back, and then its tokens.
    void site.logIn(tab, userId, password, remember).then(
      (tokens) => {
        referee.noteLogin();
        referee.track(
          tab,
          'login',
          tab.manager.manualLogin(createTokenCredentials(tokens, { remember })),
        );
      },
      () => undefined,
    );
    return Promise.resolve();
  }

  /** The result of a call to save the profile, which may come when someone else is signed in. */
  function update(tab: Tab, { what, after }: Extract<Step, { do: 'update' }>): void {
    const person = tab.manager.getState().user as Person | null;
    if (!person) return;
    const withTokens = what !== 'user' && !site.cookie;
    const change = {
      user: what === 'tokens' && withTokens ? undefined : { ...person, version: requests++ },
      tokens: withTokens ? world.server.issue(world.server.families[person.login]!) : undefined,
    };
    referee.happened.add('update');
    tab.platform.setTimer(
      () => referee.track(tab, 'update', tab.manager.updateSession(change)),
      after,
    );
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
        referee.happened.add('revoked');
        return world.server.forget('refresh');
      case 'revokeAll':
        return world.server.families.forEach((family) => (family.revoked = true));
      case 'storage':
        if (step.is !== 'working') referee.happened.add('storage-failed');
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
        referee.wasClockSetBack ||= step.ms < 0;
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
      case 'login':
        return referee.track(tab, 'login', logIn(tab, step));
      case 'update':
        return update(tab, step);
      case 'ask':
        return referee.track(tab, 'ask', Promise.resolve(dialogs.get(tab)?.ask()));
      case 'cancelAsking':
        return dialogs.get(tab)?.cancel();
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

  async function untilNothingIsPending(): Promise<void> {
    while (tabs.some(({ manager }) => manager.getState().pending) && clock.elapsed < 1e7)
      await clock.advance(700);
  }

  network.calm = true;
  open();
  open();
  await clock.advance(1_000);
  if (schedule.storage === 'hanging') referee.noteLogin();
  if (!site.adoptions && !site.legacy) void tabs[0]!.login('ada', schedule.seed % 2 === 0);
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
  await clock.advance(CALM_DOWN);
  // A request makes each tab meet whatever the server has revoked.
  tabs.forEach((tab) => void request(tab));
  await clock.advance(10_000);
  // Hanging storage slows each step of a renewal.
  if (browser.storage === 'hanging') await clock.advance(60_000);
  await untilNothingIsPending();
  // Nobody answers a dialog any more.
  if (tabs.some((tab) => dialogs.get(tab)?.request())) await clock.advance(PERSON_LIMIT + 10_000);
  await untilNothingIsPending();
  referee.checkEnding(tabs);
  return referee.violations;
}
