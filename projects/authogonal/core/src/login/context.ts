import type { Warn } from '../errors/advice';
import type { LogoutQueue } from '../logouts/logout-queue';
import type { Operation } from '../operation/operation';
import type { PendingWork } from '../platform/pending-work';
import type { Platform } from '../platform/platform';
import type { Timer } from '../platform/timer';
import type { RecordStore } from '../record/record-store';
import type { Session } from '../record/session';
import type { Spending } from '../record/spending';
import type { Backend } from '../services/backend';
import type { ServiceCaller } from '../services/service-caller';
import type { Settings } from '../services/settings';
import type { EventHub } from '../state/event-hub';
import type { Call, Doubt, Feature, OnReply } from './feature';
import { Login } from './login';
import type { OpenRequests } from './open-requests';
import type { TabState } from './tab-state';
import { TokenTrust } from './token-trust';

/** The parts of one AccessManager. The lifecycle is plain functions that take this. */
export interface Context<U> {
  /** Keeps two apps on one origin apart. */
  readonly name: string;
  readonly settings: Settings;
  readonly backends: readonly Backend<U>[];
  readonly features: Set<Feature<U>>;
  readonly platform: Platform;
  readonly services: ServiceCaller<U>;
  /** The public state and its events. */
  readonly hub: EventHub<U>;
  /** What all tabs share. */
  readonly store: RecordStore<U>;
  /** What this tab alone knows. */
  readonly tab: TabState<U>;
  readonly spending: Spending;
  readonly requests: OpenRequests;
  readonly logouts: LogoutQueue<U>;
  readonly work: PendingWork;
  /** Tells the developer of a mistake, once for each text. Wrap the text in `advice()`. */
  readonly warn: Warn;
  /** Start-up, and every later check of the user. */
  readonly restore: Operation<U>;
  readonly renewal: Operation<U>;
  readonly deadlineTimer: Timer;
}

/** The login in the record, unless its back end is no longer configured. */
export function storedLogin<U>(context: Context<U>): Login<U> | undefined {
  const { tab, store, backends, platform: clock } = context;
  if (tab.stored?.session) return tab.stored;
  const { session } = store.record;
  const backend = backends.find(({ name }) => name === session?.backend);
  const trust = tab.active && tab.active.id === session?.id ? tab.active.trust : undefined;
  tab.stored =
    backend && new Login({ store, clock, backend, trust: trust ?? new TokenTrust(clock) });
  return tab.stored;
}

export function storedSession<U>(context: Context<U>): Session<U> | undefined {
  return storedLogin(context)?.session;
}

export function isSignedIn<U>({ hub }: Context<U>): boolean {
  return hub.getState().status === 'authenticated';
}

/** The first answer that a feature gives. */
export function askFeatures<U, T>(
  { features }: Context<U>,
  ask: (feature: Feature<U>) => T | undefined,
): T | undefined {
  for (const feature of features) {
    const answer = ask(feature);
    if (answer) return answer;
  }
  return undefined;
}

export function findDoubt<U>(
  context: Context<U>,
  login: Login<U> | undefined,
): Doubt<U> | undefined {
  return askFeatures(context, (feature) => feature.findDoubt?.(login));
}

/** Tells the features that a call leaves. Undefined if none listens for its reply. */
export function watchCall<U>({ features }: Context<U>, call: Call<U>): OnReply<U> | undefined {
  const listeners: OnReply<U>[] = [];
  for (const feature of features) {
    const listener = feature.onSend?.(call);
    if (listener) listeners.push(listener);
  }
  if (!listeners.length) return undefined;
  return (...reply) => listeners.forEach((listener) => listener(...reply));
}

/** Tells the features of a reply that has come after its session was over. */
export function noteLateReply<U>(context: Context<U>, backend: Backend<U>): void {
  watchCall(context, { isApi: false, backend, isOutdated: true })?.(true);
}
