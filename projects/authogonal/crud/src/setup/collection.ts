import { createEffect, type FunctionalEffect } from '@ngrx/effects';
import type { Action, ActionReducer } from '@ngrx/store';
import type { Observable } from 'rxjs';
import { createShape, type Shape } from '../records/shape';
import {
  type CollectionActions,
  createCollectionActions,
  createInnerActions,
  type InnerActions,
} from '../store/actions';
import { serveRequests } from '../store/effect';
import { type CollectionState, createCollectionReducer } from '../store/reducer';
import { type CollectionSelectors, createCollectionSelectors } from '../store/selectors';
import { checkConfig, type CollectionConfig } from './config';

/** Holds no state itself, so it can be a constant. `provideCollection` registers it. */
export interface Collection<T, Raw = T> {
  readonly name: string;
  readonly actions: CollectionActions<T, Raw>;
  readonly selectors: CollectionSelectors<T>;
  readonly reducer: ActionReducer<CollectionState<T>>;
  readonly effects: { readonly requests: FunctionalEffect<() => Observable<Action>> };
}

/** What the effect needs to know of its collection. */
export interface Definition<T, Raw> extends Pick<Collection<T, Raw>, 'actions' | 'selectors'> {
  readonly config: CollectionConfig<T, Raw>;
  readonly inner: InnerActions<T>;
  readonly shape: Shape<T>;
}

/** Makes the actions, reducer, selectors and effects for a REST collection of the signed-in user. */
export function createCollection<T extends object, Raw extends object = T>(
  config: CollectionConfig<T, Raw>,
): Collection<T, Raw> {
  checkConfig(config);
  const { name } = config;
  const shape = createShape(config);
  const actions = createCollectionActions<T, Raw>(name);
  const inner = createInnerActions<T>(name);
  const selectors = createCollectionSelectors(name, shape);
  const requests = createEffect(
    () => {
      return serveRequests({ config, actions, inner, selectors, shape });
    },
    { functional: true },
  );
  const reducer = createCollectionReducer(actions, inner, shape);
  return { name, actions, selectors, reducer, effects: { requests } };
}
