import type { ErrorClassifier } from '../errors/classify';
import type { Platform } from '../platform/platform';
import type { Backend } from '../services/backend';
import type { ServiceCaller } from '../services/service-caller';
import type { Session } from '../session/session';
import type { Vault } from '../session/vault';
import type { EventHub } from '../state/event-hub';

/** A decision, as a code with no secret. The words for it ship only with the debug trace. */
export type TraceNote =
  | {
      readonly step: 'rejected' | 'outage' | 'unclear';
      readonly token: string;
      readonly status?: number;
    }
  | { readonly step: 'exhausted'; readonly renewable: boolean }
  | {
      readonly step:
        | 'skipped'
        | 'foreign'
        | 'own-header'
        | 'service-call'
        | 'signed-out'
        | 'waiting'
        | 'authorized'
        | 'renewing'
        | 'refused-again'
        | 'cooling-down'
        | 'session-changed';
      readonly url: string;
    };

export interface Tuning {
  readonly classifyError?: ErrorClassifier;
  readonly renewOn?: readonly number[];
  readonly instantStart?: boolean;
  /** Added to a time-out's message, to name the way out of a service that waits on itself. */
  readonly timeoutHint?: string;
  readonly trace?: (note: TraceNote) => void;
}

/** What the parts of one AccessManager share. */
export interface Context<U> extends Tuning {
  readonly platform: Platform;
  readonly hub: EventHub<U>;
  readonly vault: Vault<U>;
  readonly services: ServiceCaller<U>;
  readonly backends: readonly Backend<U>[];
  /** The vault's session, unless its back end is no longer configured. */
  session(): Session<U> | undefined;
  backendOf(session: Session<U>): Backend<U>;
}
