import { deferred } from '../platform/deferred';
import type { AuthenticationAction, SilentLoginCallback } from './events';
import { type AuthenticationState, handleAuthAction, INITIAL_STATE } from './reducer';

/** The callback of the call that started an operation. With none, the async refresh callback gets the events. */
export type Caller = ((event: never) => unknown) | undefined;

/** The session that a tab is on, even while start-up or an outage keeps it out of the state. */
export interface SessionFeed {
  current(): { readonly id: string; readonly loginAt?: number } | undefined;
  /** Called after each event, and when that session changes. */
  subscribe(listener: () => void): () => void;
}

/** Holds the state and tells listeners of each event, in order, whatever they do or throw. */
export interface EventHub<U> {
  /** Resolves once start-up has ended, whatever the status. */
  readonly ready: Promise<void>;
  getState(): AuthenticationState<U>;
  subscribe(listener: (event: AuthenticationAction<U>) => void): () => void;
  setUnaskedCallback(callback: SilentLoginCallback<U> | undefined): void;
  emit(event: AuthenticationAction<U>, ...callers: Caller[]): void;
  readonly sessions: SessionFeed;
  setSession(session: ReturnType<SessionFeed['current']>): void;
  /** Adds a caller to a running operation, and tells it of the opening event that it missed. */
  join(callers: Caller[], caller: Caller, opening: AuthenticationAction<U>): void;
  /** Runs one of the app's hooks in turn with the listeners, and as safely. */
  enqueue(hook: () => unknown): void;
  /** Holds listeners back until `change` is through, so that none acts on half of it. */
  batch(change: () => void): void;
  clear(): void;
}

export function createEventHub<U>(): EventHub<U> {
  let state: AuthenticationState<U> = INITIAL_STATE;
  let unasked: Caller;
  let busy = false;
  const ready = deferred<void>();
  const listeners = new Set<{ listener: Caller }>();
  let session: ReturnType<SessionFeed['current']>;
  const sessionListeners = new Set<() => void>();
  const queue: [AuthenticationAction<U> | undefined, Caller[]][] = [];

  function batch(change: () => void): void {
    if (busy) return change();
    busy = true;
    try {
      change();
    } finally {
      // The loop also reaches events that listeners cause while it runs.
      for (const [event, receivers] of queue) {
        for (const receiver of receivers) deliver(event, receiver);
      }
      queue.length = 0;
      busy = false;
    }
  }

  function subscribe(listener: (event: AuthenticationAction<U>) => void): () => void {
    const entry = { listener };
    listeners.add(entry);
    return () => void listeners.delete(entry);
  }

  return {
    ready: ready.promise,
    getState: () => state,
    subscribe,
    sessions: {
      current: () => session,
      subscribe(listener): () => void {
        sessionListeners.add(listener);
        const unsubscribe = subscribe(listener);
        return () => {
          sessionListeners.delete(listener);
          unsubscribe();
        };
      },
    },
    setSession(next): void {
      if (next?.id === session?.id && next?.loginAt === session?.loginAt) return;
      session = next && { id: next.id, loginAt: next.loginAt };
      batch(() => queue.push([undefined, [...sessionListeners]]));
    },
    setUnaskedCallback: (callback) => void (unasked = callback),
    emit: (event, ...callers) =>
      batch(() => {
        state = handleAuthAction(state, event);
        if (state.status !== 'unknown') ready.resolve();
        const subscribers = [...listeners].map(({ listener }) => listener);
        const callbacks = callers.length ? callers.map((caller) => caller ?? unasked) : [unasked];
        queue.push([event, [...subscribers, ...new Set(callbacks)]]);
      }),
    join(callers, caller, opening): void {
      if (!caller || callers.includes(caller)) return;
      callers.push(caller);
      batch(() => queue.push([opening, [caller]]));
    },
    enqueue: (hook) => batch(() => queue.push([undefined, [hook]])),
    batch,
    clear(): void {
      listeners.clear();
      sessionListeners.clear();
      unasked = undefined;
    },
  };
}

function deliver(event: unknown, receiver: Caller): void {
  try {
    receiver?.(event as never);
  } catch (error) {
    console.error(error);
  }
}
