import type { Platform } from '../platform/platform';
import { Timer } from '../platform/timer';
import { warnOnce } from '../platform/warn-once';
import type { Backend } from '../services/backend';
import { createServiceCaller } from '../services/service-caller';
import { RecordStore } from '../session/record-store';
import type { Session } from '../session/session';
import type { EventHub } from '../state/event-hub';
import {
  REFRESH_FAILED,
  REFRESH_REQUESTED,
  SILENT_LOGIN_FAILED,
  SILENT_LOGIN_REQUESTED,
} from '../state/events';
import { type Context, findBackend } from './context';
import { startOver, unusableSince } from './give-up';
import { Operation } from './operation';
import { reconcile } from './reconcile';
import { renewShownSession } from './renew';
import { restoreSession } from './restore';
import type { Settings } from './settings';

export interface ContextParts<U> {
  readonly name: string;
  readonly settings: Settings;
  readonly backends: readonly Backend<U>[];
  readonly platform: Platform;
  readonly hub: EventHub<U>;
}

/** Wires the lifecycle together. It starts nothing. */
export function createContext<U>(parts: ContextParts<U>): Context<U> {
  const { platform, backends } = parts;
  const shared = {
    ...parts,
    warnUnclear: warnOnce(
      'a service threw an error with no status. Keep the status, or throw AuthRejection.',
    ),
    unusableSince: (): number => unusableSince(context),
    onGiveUp: (): void => startOver(context),
  };

  const context: Context<U> = {
    ...parts,
    tab: {},
    services: createServiceCaller(),
    renewalTimer: new Timer(platform),
    store: new RecordStore<U>({
      platform,
      marksLogout: backends.some(({ cookie }) => cookie),
      toStored: (session) => toStored(context, session),
      onChange: () => reconcile(context),
      onErased: (): void => {
        context.tab.hasErasedAtStart = parts.hub.getState().status === 'unknown';
      },
    }),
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
      task: (attempt) => renewShownSession(context, attempt),
    }),
  };
  return context;
}

/** The user is stored only for an instant start. Beside a refresh cookie, no token is. */
function toStored<U>(context: Context<U>, session: Session<U>): Session<U> {
  const { instantStart } = context.settings;
  const stored = instantStart ? session : { ...session, user: undefined, userStamp: undefined };
  if (findBackend(context, session)?.cookie !== 'refresh') return stored;
  return { ...stored, access: undefined, refresh: undefined, rememberMe: undefined };
}
