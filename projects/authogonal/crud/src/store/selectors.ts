import type { Dictionary } from '@ngrx/entity';
import { createSelector } from '@ngrx/store';
import type { CollectionOperation, RecordId } from '../config/options';
import type { CollectionError } from '../records/errors';
import { keyOf } from '../records/ids';
import type { Shape } from '../records/shape';
import { type CollectionState, emptyState } from './reducer';

type Select<V> = (root: object) => V;

/** They also work before the collection is registered, and find it empty. */
export interface CollectionSelectors<T> {
  /** The whole slice. */
  readonly selectState: Select<CollectionState<T>>;
  /** The stored records, in order. */
  readonly selectAll: Select<T[]>;
  /** Their ids, in the same order. */
  readonly selectIds: Select<RecordId[]>;
  /** An id that starts with `~`, or that all objects have as a member, has a `~` before it here. */
  readonly selectEntities: Select<Dictionary<T>>;
  /** How many records are stored. */
  readonly selectTotal: Select<number>;
  /** Whether `get` has succeeded for this user. */
  readonly selectLoaded: Select<boolean>;
  /** One record, if it is stored. */
  selectById(id: RecordId): Select<T | undefined>;
  /** Whether a request of this operation awaits its answer. */
  selectPending(operation: CollectionOperation): Select<boolean>;
  /** This operation's last failure, until it is requested again. */
  selectError(operation: CollectionOperation): Select<CollectionError | null>;
}

export function createCollectionSelectors<T>(
  name: string,
  shape: Shape<T>,
): CollectionSelectors<T> {
  const empty = emptyState<T>();
  const selectState: Select<CollectionState<T>> = (root) =>
    (root as Record<string, CollectionState<T>> | undefined)?.[name] ?? empty;
  const selectKeys: Select<RecordId[]> = (root) => selectState(root).ids;
  const selectEntities: Select<Dictionary<T>> = (root) => selectState(root).entities;
  const selectAll = createSelector(selectKeys, selectEntities, (keys, entities) =>
    keys.map((key) => entities[key]!),
  );
  return {
    selectState,
    selectAll,
    selectIds: createSelector(selectAll, (records) => records.map((record) => shape.idOf(record))),
    selectEntities,
    selectTotal: (root) => selectKeys(root).length,
    selectLoaded: (root) => selectState(root).loaded,
    selectById: (id) => (root) => selectEntities(root)[keyOf(id)],
    selectPending: (operation) => (root) => selectState(root).operations[operation].pending > 0,
    selectError: (operation) => (root) => selectState(root).operations[operation].error,
  };
}
