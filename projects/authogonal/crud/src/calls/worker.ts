import type { Action } from '@ngrx/store';
import { ReplaySubject } from 'rxjs';
import type { CollectionService, Relation } from '../config/options';
import { type Change, type Edit, listEdit, nestedEdit } from '../records/edits';
import type { Shape } from '../records/shape';
import { requestedBy } from '../store/actions';
import { createCaller } from './caller';
import type { Context, Definition } from './context';
import { createReads } from './reads';
import { createWrites } from './writes';

/** Does one collection's work for one user. The next user gets a new one, so nothing carries over. */
export interface Worker {
  perform(request: Action): void;
  /** Applies another collection's write to this one. */
  follow<R>(relation: Relation<R>, change: Change<R>): void;
  end(): void;
}

export interface Surroundings<Raw> {
  readonly service: CollectionService<Raw>;
  /** The workers of all registered collections, by name. */
  readonly workers: ReadonlyMap<string, Worker>;
  select<V>(selector: (root: object) => V): V;
  dispatch(action: Action): void;
  report(error: unknown): void;
}

export function createWorker<T, Raw>(
  { config, actions, inner, selectors, shape }: Definition<T, Raw>,
  { service, workers, select, dispatch, report }: Surroundings<Raw>,
): Worker {
  const ended = new ReplaySubject<void>(1);
  let active = true;
  const caller = createCaller(service, shape, ended);
  // Any dispatch can lead to a logout, so each of several in a row needs the check.
  const emit = (action: Action): void => (active ? dispatch(action) : undefined);

  function updateRelated(change: Change<T>): void {
    for (const relation of config.related?.[change.operation] ?? []) {
      try {
        if (active) workers.get(relation.ɵcollection().name)?.follow(relation, change);
      } catch (error) {
        // The server has accepted the write, so it must not be reported as failed.
        report(error);
      }
    }
  }

  const context: Context<T, Raw> = {
    ...caller,
    actions,
    selectors,
    shape,
    select,
    emit,
    updateRelated,
  };
  const operations = { ...createReads(context), ...createWrites(context) };

  return {
    perform: (request) => operations[requestedBy(actions, request)!](request as never),
    follow(relation, change): void {
      const edit = editFor(shape, relation, change);
      const before = select(selectors.selectAll);
      const table = new Map(before.map((record) => [shape.keyOf(record), record]));
      edit(table);
      caller.note(edit);

      const stored = select(selectors.selectEntities);
      const records = [...table].flatMap(([key, record]) =>
        stored[key] === record ? [] : [record],
      );
      const gone = before.filter((record) => !table.has(shape.keyOf(record)));
      const removed = gone.map((record) => shape.idOf(record));
      if (records.length || removed.length) emit(inner.relatedChanged({ records, removed }));
    },
    end(): void {
      active = false;
      ended.next();
    },
  };
}

/** `relatedTo` has checked that the types of the two collections and of the filter agree. */
function editFor<T, R>(
  shape: Shape<T>,
  { ɵpath: path, ɵfilter: filter }: Relation<R>,
  change: Change<R>,
): Edit<T> {
  if (path) return nestedEdit(change, shape, path, filter as never);
  const adopt = (record: unknown): T => shape.toRecord({ ...(record as object) });
  return listEdit(change as Change<unknown> as Change<T>, filter as never, adopt);
}
