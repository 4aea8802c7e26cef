import { configError } from '../errors/auth-error';
import type { Context, Tuning } from '../lifecycle/context';
import { createKeeper } from '../lifecycle/keeper';
import { createLogin } from '../lifecycle/login';
import { logout } from '../lifecycle/logout';
import { createTokenSupply } from '../lifecycle/token-supply';
import type { Cancel, Platform } from '../platform/platform';
import { createGate, type Gate } from '../requests/gate';
import { assembleBackends, type Services } from '../services/assemble-backends';
import type { Backend } from '../services/backend';
import { createServiceCaller } from '../services/service-caller';
import type { Session } from '../session/session';
import { createVault } from '../session/vault';
import { createEventHub, type EventHub } from '../state/event-hub';
import { REFRESH_FAILED, REFRESH_REQUESTED } from '../state/events';
import type { AccessManager } from './access-manager';

export interface EngineSettings<U> extends Services<U>, Tuning {
  readonly name?: string;
  readonly createPlatform: (name: string) => Platform;
}

/** An AccessManager without the enricher, which Angular apps then need not ship. */
export interface Engine<U> extends Omit<AccessManager<U>, 'requestEnricher'> {
  readonly gate: Gate;
}

/** Composes the parts. Nothing starts until the first call. */
export function createEngine<U>(
  settings: EngineSettings<U>,
  hub: EventHub<U> = createEventHub(),
): Engine<U> {
  const { name = 'authogonal', classifyError } = settings;
  if (!/^[\w-]+$/.test(name)) throw configError('name', 'takes letters, digits, - and _');
  if (classifyError && typeof classifyError !== 'function') {
    throw configError('classifyError', 'takes a function');
  }
  const backends = assembleBackends(settings);
  const platform = settings.createPlatform(name);
  const backendOf = ({ backend }: Session<U>): Backend<U> | undefined =>
    backends.find((candidate) => candidate.name === backend);
  let stopWaking: Cancel | undefined;
  let disposed = false;

  const vault = createVault<U>({
    platform,
    marksLogout: backends.some(({ cookie }) => cookie),
    onChange: () => keeper.reconcile(),
    toStored: (session) => ({
      ...session,
      ...(!settings.instantStart && { user: undefined }),
      ...(backendOf(session)?.cookie === 'refresh' && {
        access: undefined,
        refresh: undefined,
        rememberMe: undefined,
      }),
    }),
  });
  const context: Context<U> = {
    ...settings,
    platform,
    hub,
    vault,
    backends,
    services: createServiceCaller(),
    backendOf: (session) => backendOf(session)!,
    session(): Session<U> | undefined {
      const { session } = vault.record();
      return session && backendOf(session) && session;
    },
  };
  const keeper = createKeeper(context, async () => {
    for (const backend of backends) {
      const credentials = backend.resume?.();
      if (credentials) await login.run(credentials);
    }
  });
  const login = createLogin(context, keeper);
  const supply = createTokenSupply(context, keeper, login);
  const { restorer, refresher } = keeper;
  const signedIn = (): boolean => hub.getState().status === 'authenticated';

  // Whatever starts the manager begins with an event.
  const unsubscribe = hub.subscribe(() => {
    unsubscribe();
    if (!disposed) stopWaking ??= platform.onWake(() => keeper.wake());
  });

  return {
    gate: createGate(context, supply),
    getState: hub.getState,
    subscribe: hub.subscribe,
    setAsyncRefreshEventCallback: hub.setUnaskedCallback,
    silentLogin: (callback) => restorer.run(callback).then(signedIn),
    manualLogin: (credentials, callback) =>
      disposed ? Promise.resolve(false) : login.run(credentials, callback),
    cancelLogin: (callback) => login.cancel(callback),
    logout: (callback, reason = 'user') => logout(context, keeper, login, reason, callback),
    async reloadUser(callback): Promise<boolean> {
      // A check that is under way may have read the user before the change.
      if (restorer.running()) await restorer.run();
      await restorer.run(callback);
      return signedIn() && !restorer.outage();
    },
    async onAccessExpired(callback): Promise<boolean> {
      const session = keeper.shown();
      if (session && signedIn()) {
        supply.refuse(session);
        await refresher.run(callback);
        return keeper.shown()?.id === session.id && !refresher.outage();
      }
      if (hub.getState().status !== 'anonymous') return restorer.run(callback).then(signedIn);
      hub.batch(() => {
        hub.emit({ type: REFRESH_REQUESTED }, callback);
        hub.emit({ type: REFRESH_FAILED, error: null }, callback);
      });
      return false;
    },
    async getAccessToken(): Promise<string | null> {
      const call = context.services.active();
      const token = call
        ? call.tokens?.accessToken
        : (supply.peek(true) ?? (await supply.obtain()))?.access?.token;
      return token || null;
    },
    dispose(): void {
      disposed = true;
      hub.clear();
      login.cancel();
      keeper.stop();
      stopWaking?.();
      vault.close();
    },
  };
}
