import type { AuthenticationAction, SilentLoginCallback } from './events';
import { type AuthenticationState, handleAuthAction, INITIAL_STATE } from './reducer';

/** Who asked for an operation. `undefined` is nobody: the unasked-events callback then hears of it. */
export type Asker = ((event: never) => unknown) | undefined;

/** Holds the state and tells listeners of each event, in order, whatever they do or throw. */
export interface EventHub<U> {
  /** Resolves once start-up has ended, whatever the status. */
  readonly ready: Promise<void>;
  getState(): AuthenticationState<U>;
  subscribe(listener: (event: AuthenticationAction<U>) => void): () => void;
  setUnaskedCallback(callback: SilentLoginCallback<U> | undefined): void;
  emit(event: AuthenticationAction<U>, ...askers: Asker[]): void;
  /** Adds a caller to a running operation, and tells it of the opening event that it missed. */
  join(askers: Asker[], asker: Asker, opening: AuthenticationAction<U>): void;
  /** Holds listeners back until `change` is through, so that none acts on half of it. */
  batch(change: () => void): void;
  clear(): void;
}

export function createEventHub<U>(): EventHub<U> {
  let state: AuthenticationState<U> = INITIAL_STATE;
  let unasked: Asker;
  let busy = false;
  let markReady!: () => void;
  const ready = new Promise<void>((resolve) => (markReady = resolve));
  const listeners = new Set<{ listener: Asker }>();
  const queue: [AuthenticationAction<U>, Asker[]][] = [];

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

  return {
    ready,
    getState: () => state,
    subscribe(listener): () => void {
      const entry = { listener };
      listeners.add(entry);
      return () => void listeners.delete(entry);
    },
    setUnaskedCallback: (callback) => void (unasked = callback),
    emit: (event, ...askers) =>
      batch(() => {
        state = handleAuthAction(state, event);
        if (state.status !== 'unknown') markReady();
        const callers = new Set(
          askers.length ? askers.map((asker) => asker ?? unasked) : [unasked],
        );
        queue.push([event, [...[...listeners].map(({ listener }) => listener), ...callers]]);
      }),
    join(askers, asker, opening): void {
      if (!asker || askers.includes(asker)) return;
      askers.push(asker);
      batch(() => queue.push([opening, [asker]]));
    },
    batch,
    clear(): void {
      listeners.clear();
      unasked = undefined;
    },
  };
}

function deliver(event: unknown, receiver: Asker): void {
  try {
    receiver?.(event as never);
  } catch (error) {
    console.error(error);
  }
}
