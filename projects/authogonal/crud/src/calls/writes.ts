import type { Action } from '@ngrx/store';
import type { RecordId } from '../config/options';
import { type Change, listEdit } from '../records/edits';
import type { CollectionError } from '../records/errors';
import { checkId, keyOf } from '../records/ids';
import type { Call, Reply } from './caller';
import type { Context } from './context';

export interface Writes<Raw> {
  create(request: { record: Partial<Raw> }): void;
  update(request: { id: RecordId; changes: Partial<Raw> }): void;
  remove(request: { id: RecordId }): void;
}

interface Write<T> extends Pick<Call<T>, 'args'> {
  readonly operation: Change<T>['operation'];
  /** Gives no change where the record has been removed since. */
  accept(reply: Reply<T>): [success: Action, change?: Omit<Change<T>, 'operation' | 'shape'>];
  failure(error: CollectionError): Action;
}

export function createWrites<T, Raw>(context: Context<T, Raw>): Writes<Raw> {
  const { actions, selectors, shape, select, emit } = context;
  // For each record with a write in flight, the writes that wait behind it.
  const queues = new Map<string, Write<T>[]>();

  /** A write with an empty key concerns no record that another write could name. */
  function enqueue(key: string, write: Write<T>): void {
    const queue = queues.get(key);
    if (queue) return void queue.push(write);
    if (key) queues.set(key, []);
    send(key, write);
  }

  function send(key: string, write: Write<T>): void {
    const finish = (outcome: Action): void => {
      emit(outcome);
      const next = queues.get(key)?.shift();
      if (next) send(key, next);
      else queues.delete(key);
    };
    context.call({
      ...write,
      succeed(reply): void {
        const [success, result] = write.accept(reply);
        if (result) {
          const change = { ...result, operation: write.operation, shape };
          context.note(listEdit(change, () => true));
          context.updateRelated(change);
        }
        finish(success);
      },
      fail: (error) => finish(write.failure(error)),
    });
  }

  /** Even a write's reply can be stale: a read may show a new record before its create returns. */
  const caughtUp = (record: T, { catchUp }: Reply<T>): T | undefined =>
    catchUp(new Map([[shape.keyOf(record), record]])).get(shape.keyOf(record));

  return {
    create: ({ record: draft }) =>
      enqueue(shape.looseKeyOf(draft), {
        operation: 'create',
        args: () => [draft],
        accept(reply) {
          const created = shape.toRecord(reply.data);
          const record = caughtUp(created, reply);
          if (!record) return [actions.createSuccess({ record: created, unchanged: true })];
          return [actions.createSuccess({ record }), { key: shape.keyOf(record), record }];
        },
        failure: (error) => actions.createFailure({ record: draft, error }),
      }),

    update: ({ id, changes }) =>
      enqueue(keyOf(id), {
        operation: 'update',
        args: () => [checkId(id), changes],
        accept(reply) {
          const key = keyOf(id);
          if (reply.data === null || reply.data === undefined) {
            const stored = select(selectors.selectById(id));
            const record = stored && shape.toRecord({ ...stored, ...changes }, id);
            return [
              actions.updateSuccess({ id, record: record ?? null }),
              { key, record, changes },
            ];
          }
          const record = caughtUp(shape.toRecord(reply.data, id), reply);
          return [actions.updateSuccess({ id, record: record ?? null }), record && { key, record }];
        },
        failure: (error) => actions.updateFailure({ id, changes, error }),
      }),

    remove: ({ id }) =>
      enqueue(keyOf(id), {
        operation: 'remove',
        args: () => [checkId(id)],
        accept: () => [
          actions.removeSuccess({ id }),
          { key: keyOf(id), record: select(selectors.selectById(id)) },
        ],
        failure: (error) => actions.removeFailure({ id, error }),
      }),
  };
}
