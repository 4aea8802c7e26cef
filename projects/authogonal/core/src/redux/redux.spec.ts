import { PASSWORD } from '../manager/model-server.fixture';
import { type Tab, World } from '../manager/world.fixture';
import * as core from '../public-api';

// The real Redux libraries are tried against the built package, in checks/node.
describe('the Redux helpers', () => {
  const credentials = core.createLoginCredentials({ userId: 'ada', password: PASSWORD });
  let world: World;
  let tab: Tab;
  beforeEach(() => {
    world = new World();
    tab = world.newTab();
  });

  it("keep a store's slice equal to the manager's state through thunks", async () => {
    let slice = core.handleAuthAction(undefined, { type: 'init' });
    const dispatch = (action: { type: string }) => (slice = core.handleAuthAction(slice, action));
    const actions = new core.AuthogonalActionCreator(tab.manager);
    actions.setAsyncRefreshEventDispatcher(dispatch);
    const steps = [
      actions.createSilentLoginAction(),
      actions.createManualLoginAction(credentials),
      actions.createRefreshLoginAction(),
      async () => void (await (await world.openTab()).login('bob')),
      actions.createCancelLoginAction(),
      actions.createLogoutAction(),
    ];
    const results: unknown[] = [];
    for (const step of steps) {
      results.push(await step(dispatch));
      expect(slice).toEqual(tab.manager.getState());
    }
    expect(results.slice(0, 3)).toEqual([false, true, true]);
  });

  it('complete an observer on the last event, whatever the outcome', async () => {
    const seen: string[] = [];
    const observer = { next: () => seen.push('next'), complete: () => seen.push('complete') };
    const wrong = core.createLoginCredentials({ userId: 'ada', password: 'wrong' });
    await tab.manager.silentLogin(core.observerToSilentLoginCallback(observer));
    await tab.manager.manualLogin(wrong, core.observerToManualLoginCallback(observer));
    await tab.manager.manualLogin(credentials, core.observerToManualLoginCallback(observer));
    await tab.manager.onAccessExpired(core.observerToSilentLoginCallback(observer));
    await tab.manager.logout(core.observerToLogoutCallback(observer));
    expect(seen).toEqual(Array(5).fill(['next', 'next', 'complete']).flat());
  });

  it('hide the password in a command, as a copy that a login can still read', async () => {
    const command = core.performManualLogin(credentials);
    expect(JSON.stringify(command)).toBe(
      '{"type":"[Auth] Perform Manual Login","credentials":{"credentialType":"password"}}',
    );
    expect(command.credentials.credentials).not.toBe(credentials.credentials);
    expect(await tab.manager.manualLogin({ ...command }.credentials)).toBeTrue();
  });

  it('have commands that leave the state alone', () => {
    const state = tab.manager.getState();
    const commands = [
      core.performSilentLogin(),
      core.performRefreshLogin(),
      core.performCancelLogin(),
      core.performLogout(),
    ];
    expect(commands.map(({ type }) => type)).toEqual([
      core.PERFORM_SILENT_LOGIN,
      core.PERFORM_REFRESH_LOGIN,
      core.PERFORM_CANCEL_LOGIN,
      core.PERFORM_LOGOUT,
    ]);
    expect(commands.reduce(core.handleAuthAction, state)).toBe(state);
  });
});
