import { inject, InjectionToken, type Provider } from '@angular/core';
import { type Action, META_REDUCERS, type MetaReducer } from '@ngrx/store';
import type { CollectionOperation } from '../config/options';
import { requestedBy } from './actions';

/** By collection, the requests dispatched before its effect runs. The entry is gone once it does. */
const EARLY_REQUESTS = /* @__PURE__ */ new InjectionToken<Map<string, Set<Action>>>(
  'EARLY_REQUESTS',
  { factory: () => new Map() },
);

/** An app's effects can dispatch before any app initializer, where only a meta-reducer sees it. */
export function provideEarlyRequests(
  name: string,
  actions: Record<CollectionOperation, Action>,
): Provider {
  return {
    provide: META_REDUCERS,
    multi: true,
    useFactory(): MetaReducer {
      // A set, because the store devtools run old actions through the reducer again.
      const early = inject(EARLY_REQUESTS).set(name, new Set());
      return (reducer) => (state: unknown, action) => {
        if (early.has(name) && requestedBy(actions, action)) early.get(name)!.add(action);
        return reducer(state, action) as unknown;
      };
    },
  };
}

export function takeEarlyRequests(name: string): Action[] {
  const early = inject(EARLY_REQUESTS);
  const requests = [...(early.get(name) ?? [])];
  early.delete(name);
  return requests;
}
