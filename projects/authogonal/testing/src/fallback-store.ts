import { inject, type Provider } from '@angular/core';
import {
  type ActionReducerFactory,
  type ActionReducerMap,
  ActionsSubject,
  combineReducers,
  createReducerFactory,
  INITIAL_REDUCERS,
  INITIAL_STATE,
  META_REDUCERS,
  REDUCER_FACTORY,
  ReducerManager,
  ReducerManagerDispatcher,
  ReducerObservable,
  ROOT_STORE_PROVIDER,
  ScannedActionsSubject,
  State,
  StateObservable,
  Store,
} from '@ngrx/store';

type Factory = ActionReducerFactory<object>;

const OPTIONAL = { optional: true } as const;

/**
 * The store's services without its configuration. A second `provideStore()` would silently replace
 * the spec's reducers; these use the spec's where it has any, whichever is listed first.
 */
export function provideFallbackStore(): Provider[] {
  return [
    ActionsSubject,
    ScannedActionsSubject,
    Store,
    { provide: ReducerManagerDispatcher, useExisting: ActionsSubject },
    { provide: ReducerObservable, useExisting: ReducerManager },
    { provide: StateObservable, useExisting: State },
    { provide: ROOT_STORE_PROVIDER, useFactory: () => void inject(Store) },
    {
      provide: ReducerManager,
      useFactory: () =>
        new ReducerManager(
          inject(ReducerManagerDispatcher),
          inject(INITIAL_STATE, OPTIONAL) ?? undefined,
          inject<ActionReducerMap<Record<string, unknown>>>(INITIAL_REDUCERS, OPTIONAL) ?? {},
          inject<Factory>(REDUCER_FACTORY, OPTIONAL) ??
            createReducerFactory(combineReducers as Factory, inject(META_REDUCERS, OPTIONAL) ?? []),
        ),
    },
    {
      provide: State,
      useFactory: () =>
        new State(
          inject(ActionsSubject),
          inject(ReducerObservable),
          inject(ScannedActionsSubject),
          inject(INITIAL_STATE, OPTIONAL) ?? undefined,
        ),
    },
  ];
}
