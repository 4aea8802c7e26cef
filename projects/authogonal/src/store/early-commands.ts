import { inject, InjectionToken, type Provider } from '@angular/core';
import { type Action, META_REDUCERS, type MetaReducer } from '@ngrx/store';
import { COMMANDS } from './effects';

/** Commands dispatched before the effects run. `queue` is gone once they do. */
export const EARLY_COMMANDS = /* @__PURE__ */ new InjectionToken<{ queue?: Action[] }>(
  'EARLY_COMMANDS',
  {
    factory: () => ({ queue: [] }),
  },
);

/** Only a meta-reducer is sure to see the store's first actions, whatever the order of providers. */
export function provideEarlyCommands(): Provider {
  return {
    provide: META_REDUCERS,
    multi: true,
    useFactory(): MetaReducer {
      const early = inject(EARLY_COMMANDS);
      return (reducer) => (state: unknown, action) => {
        // The store devtools run old actions through the reducer again.
        if (early.queue && COMMANDS.has(action.type) && !early.queue.includes(action))
          early.queue.push(action);
        return reducer(state, action) as unknown;
      };
    },
  };
}
