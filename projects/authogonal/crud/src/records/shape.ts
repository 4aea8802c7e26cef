import { ɵisObject as isObject } from 'authogonal';
import type { CollectionConfig, CollectionOperation, RecordId } from '../config/options';
import { messageOf, Refusal } from './errors';
import { isId, keyOf } from './ids';

/** Records by key, in the order of the list. */
export type Table<T> = Map<string, T>;

/** Turns replies into records with the app's functions. What does not fit is `invalid-reply`. */
export interface Shape<T> {
  idOf(record: T): RecordId;
  keyOf(record: T): string;
  /** The key of a draft or of an item in a nested list. Empty where it has no id. */
  looseKeyOf(value: unknown): string;
  unwrap(operation: CollectionOperation, reply: unknown): unknown;
  /** With `id`, the record must be that one. */
  toRecord(value: unknown, id?: RecordId): T;
  toTable(value: unknown): Table<T>;
}

export function createShape<T, Raw>({
  dataHandlers,
  modifier,
  selectId: idOf = (record): RecordId => (record as { id: RecordId }).id,
}: CollectionConfig<T, Raw>): Shape<T> {
  const recordKey = (record: T): string => keyOf(idOf(record));

  function toRecord(value: unknown, index?: number): T {
    if (!isObject(value)) throw invalid(`${placeOf(index)} is ${kindOf(value)}, not a record.`);
    const record = modifier ? attempt('modifier', modifier, value as Raw) : (value as T);
    if (!isObject(record)) throw invalid(`modifier returned ${kindOf(record)}, not a record.`);
    if (isId(attempt('selectId', idOf, record))) return record;
    throw invalid(`${placeOf(index)} has no id. See the selectId and dataHandlers options.`);
  }

  return {
    idOf,
    keyOf: recordKey,
    looseKeyOf(value): string {
      try {
        return recordKey(value as T);
      } catch {
        return '';
      }
    },
    unwrap(operation, reply): unknown {
      const handler = dataHandlers?.[operation];
      if (!handler || reply === null || reply === undefined) return reply;
      return attempt<never, unknown>(`dataHandlers.${operation}`, handler, reply as never);
    },
    toRecord(value, id): T {
      const record = toRecord(value);
      if (id === undefined || keyOf(id) === recordKey(record)) return record;
      throw invalid('The record in the reply does not have the requested id.');
    },
    toTable(value): Table<T> {
      if (!Array.isArray(value)) {
        throw invalid(`The reply is ${kindOf(value)}, not a list. See the dataHandlers option.`);
      }
      const table: Table<T> = new Map();
      for (let index = 0; index < value.length; index++) {
        const record = toRecord(value[index], index);
        if (table.set(recordKey(record), record).size <= index) {
          throw invalid(`Item ${index} of the reply has the id of an earlier item.`);
        }
      }
      return table;
    },
  };
}

function attempt<A, R>(option: string, appFunction: (argument: A) => R, argument: A): R {
  try {
    return appFunction(argument);
  } catch (error) {
    throw invalid(`${option} threw: ${messageOf(error)}`);
  }
}

function placeOf(index?: number): string {
  return index === undefined ? 'The reply' : `Item ${index} of the reply`;
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return 'empty';
  return Array.isArray(value) ? 'a list' : isObject(value) ? 'an object' : `a ${typeof value}`;
}

function invalid(message: string): Refusal {
  return new Refusal('invalid-reply', message);
}
