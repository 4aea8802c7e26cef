import { configError } from '../errors/auth-error';
import { type Context, isSignedIn } from '../lifecycle/context';
import { createContext } from '../lifecycle/create-context';
import { cancelLogin, login } from '../lifecycle/login';
import { logout } from '../lifecycle/logout';
import type { Settings } from '../lifecycle/settings';
import type { Platform } from '../platform/platform';
import { createGate, type Gate } from '../requests/gate';
import { refuseToken, supplySession } from '../requests/token-supply';
import { assembleBackends, type Services } from '../services/assemble-backends';
import { type Caller, createEventHub, type EventHub } from '../state/event-hub';
import { REFRESH_FAILED, REFRESH_REQUESTED } from '../state/events';
import type { AccessManager } from './access-manager';
import { runInBackground } from './background';

export interface EngineSettings<U> extends Services<U>, Settings {
  readonly name?: string;
  readonly createPlatform: (name: string) => Platform;
}

/** An AccessManager without the enricher, which Angular apps then need not ship. */
export interface Engine<U> extends Omit<AccessManager<U>, 'requestEnricher'> {
  readonly gate: Gate;
}

/** Puts the public methods on the lifecycle. Nothing starts until the first call. */
export function createEngine<U>(
  settings: EngineSettings<U>,
  hub: EventHub<U> = createEventHub(),
): Engine<U> {
  checkSettings(settings);
  const { name = 'authogonal' } = settings;
  const backends = assembleBackends(settings);
  const platform = settings.createPlatform(name);
  const context = createContext({ name, settings, backends, platform, hub });

  return {
    gate: createGate(context),
    getState: hub.getState,
    subscribe: hub.subscribe,
    setAsyncRefreshEventCallback: hub.setUnaskedCallback,
    silentLogin: (callback) => silentLogin(context, callback),
    manualLogin: (credentials, callback) =>
      context.tab.disposed ? Promise.resolve(false) : login(context, credentials, callback),
    cancelLogin: (callback) => cancelLogin(context, callback),
    logout: (callback, reason = 'user') => logout(context, reason, callback),
    reloadUser: (callback) => reloadUser(context, callback),
    onAccessExpired: (callback) => renewNow(context, callback),
    getAccessToken: () => getAccessToken(context),
    dispose: runInBackground(context),
  };
}

function checkSettings<U>({ name = 'authogonal', classifyError }: EngineSettings<U>): void {
  if (!/^[\w-]+$/.test(name)) throw configError('name', 'takes letters, digits, - and _');
  if (classifyError && typeof classifyError !== 'function') {
    throw configError('classifyError', 'takes a function');
  }
}

async function silentLogin<U>(context: Context<U>, caller: Caller): Promise<boolean> {
  await context.restore.run(caller);
  return isSignedIn(context);
}

async function reloadUser<U>(context: Context<U>, caller: Caller): Promise<boolean> {
  const { restore } = context;
  // A check that is under way may have read the user before the change.
  if (restore.isRunning) await restore.run();
  await restore.run(caller);
  return isSignedIn(context) && !restore.error;
}

async function renewNow<U>(context: Context<U>, caller: Caller): Promise<boolean> {
  const { tab, hub, renewal } = context;
  const session = tab.shown;
  if (session && isSignedIn(context)) {
    refuseToken(context, session);
    await renewal.run(caller);
    return tab.shown?.id === session.id && !renewal.error;
  }
  if (hub.getState().status !== 'anonymous') return silentLogin(context, caller);
  hub.batch(() => {
    hub.emit({ type: REFRESH_REQUESTED }, caller);
    hub.emit({ type: REFRESH_FAILED, error: null }, caller);
  });
  return false;
}

async function getAccessToken<U>(context: Context<U>): Promise<string | null> {
  // One of the app's own services must not wait for the renewal that is waiting for it.
  const serviceCall = context.services.active();
  if (serviceCall) return serviceCall.tokens?.accessToken || null;
  const session = await supplySession(context, true);
  return session?.access?.token || null;
}
