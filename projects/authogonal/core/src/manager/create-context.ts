import { createWarnOnce } from '../errors/advice';
import { reconcile } from '../screen/reconcile';
import { askFeatures, type Context } from '../login/context';
import type { Feature } from '../login/feature';
import { LogoutQueue } from '../logouts/logout-queue';
import { adoptFeature } from '../features/adopt/adopt';
import { cookieFeature } from '../features/cookie/cookie-feature';
import { userTimerFeature } from '../features/user-timer/user-timer';
import { OpenRequests } from '../login/open-requests';
import { Operation } from '../operation/operation';
import { startOver, unusableSince } from '../flows/renewal/give-up';
import { renewActiveLogin } from '../flows/renewal/renew';
import type { Settings } from '../services/settings';
import { noteErasedSession, restoreSession } from '../flows/startup/restore';
import { PendingWork } from '../platform/pending-work';
import type { Cancel, Platform } from '../platform/platform';
import { Timer } from '../platform/timer';
import type { Backend } from '../services/backend';
import { createServiceCaller } from '../services/service-caller';
import { RecordStore } from '../record/record-store';
import type { Session } from '../record/session';
import { SPENDING_BY_LOCK, spendingBySignal } from '../record/spending';
import type { EventHub } from '../state/event-hub';
import {
  REFRESH_FAILED,
  REFRESH_REQUESTED,
  SILENT_LOGIN_FAILED,
  SILENT_LOGIN_REQUESTED,
} from '../state/events';

export interface ContextParts<U> {
  readonly name: string;
  readonly settings: Settings;
  readonly backends: readonly Backend<U>[];
  readonly platform: Platform;
  readonly hub: EventHub<U>;
}

/** Wires the lifecycle together. It starts nothing. */
export function createContext<U>(parts: ContextParts<U>): Context<U> {
  const { platform, backends, settings } = parts;
  const warn = createWarnOnce();
  const shared = {
    ...parts,
    warn,
    unusableSince: (): number => unusableSince(context),
    onGiveUp: (): void => startOver(context),
  };

  const hasCookie = backends.some(({ cookie }) => cookie);
  const spending = hasCookie ? spendingBySignal(platform) : SPENDING_BY_LOCK;
  const work = new PendingWork();
  // A frozen tab cannot tell the others of a late cookie. Browsers spare a tab that holds a Web Lock.
  const stayAwake = (): Cancel | undefined => platform.signal?.('calling').raise();
  const services = createServiceCaller<U>(hasCookie ? stayAwake : undefined);
  const store = new RecordStore<U>({
    platform,
    work,
    marksLogout: hasCookie,
    toStored: (session) => toStored(parts, session),
    onChange: () => reconcile(context),
    onErased: (session) => noteErasedSession(context, session),
    logouts: () => (platform.hasOwnStore ? logouts.unfinished() : undefined),
    onLogouts: (left) => logouts.takeOver(left, context.tab.arrival),
  });
  const logouts: LogoutQueue<U> = new LogoutQueue<U>(
    {
      platform,
      store,
      services,
      settings,
      spending,
      work,
      around: (oneTry) => askFeatures(context, (feature) => feature.aroundLogout?.(oneTry)),
      async mayRepeat(): Promise<boolean> {
        await context.tab.signIn?.result.promise;
        return !context.tab.disposed;
      },
    },
    backends,
  );
  const context: Context<U> = {
    ...parts,
    features: new Set(),
    tab: {},
    store,
    logouts,
    spending,
    requests: new OpenRequests(platform, work),
    work,
    warn,
    services,
    deadlineTimer: new Timer(platform),
    restore: new Operation({
      ...shared,
      requested: { type: SILENT_LOGIN_REQUESTED },
      failed: SILENT_LOGIN_FAILED,
      task: (attempt) => restoreSession(context, attempt),
    }),
    renewal: new Operation({
      ...shared,
      requested: { type: REFRESH_REQUESTED },
      failed: REFRESH_FAILED,
      task: (attempt) => renewActiveLogin(context, attempt),
    }),
  };
  for (const feature of featuresOf(context)) context.features.add(feature);
  return context;
}

/** Those that the options ask for. An import such as `startReauthentication` adds its own. */
function* featuresOf<U>(context: Context<U>): Iterable<Feature<U>> {
  const { adopt, checkUserEvery } = context.settings;
  if (adopt) yield adoptFeature(context, adopt);
  if (checkUserEvery) yield userTimerFeature(context, checkUserEvery * 1000);
  for (const backend of context.backends) {
    if (backend.cookie) yield cookieFeature(context, backend);
    for (const feature of backend.ɵfeatures ?? []) yield feature.create(context, backend);
  }
}

/** The user is stored only for an instant start. Beside a refresh cookie, the access token stays in memory. */
function toStored<U>({ settings, backends }: ContextParts<U>, session: Session<U>): Session<U> {
  const { cookie } = backends.find(({ name }) => name === session.backend) ?? {};
  return {
    ...session,
    ...(!settings.instantStart && { user: undefined, userStamp: undefined }),
    ...(cookie === 'refresh' && { access: undefined, refresh: undefined, rememberMe: undefined }),
  };
}
