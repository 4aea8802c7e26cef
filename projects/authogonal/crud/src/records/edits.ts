import { ɵisObject as isObject } from 'authogonal';
import type { Shape, Table } from './shape';

/** What a call did to the records. It runs on the stored ones, and again on each slower reply. */
export type Edit<T> = (table: Table<T>) => void;

export type WriteOperation = 'create' | 'update' | 'remove';

/** A write that the server has accepted. */
export interface Change<T> {
  readonly operation: WriteOperation;
  readonly key: string;
  readonly shape: Shape<T>;
  /** Unknown where the reply was empty and the record was not stored. */
  readonly record: T | undefined;
  /** Only for an update whose reply was empty. */
  readonly changes?: object;
}

/** What a list's copy of the record becomes; undefined where the list is not to have one. */
function nextCopy<T>(
  { operation, record, changes, shape }: Change<T>,
  copy: T | undefined,
  belongs?: (record: T) => boolean,
): T | undefined {
  if (operation === 'remove') return record && belongs && !belongs(record) ? copy : undefined;
  const next = changes && copy ? shape.toRecord({ ...record, ...copy, ...changes }) : record;
  if (belongs) return next && belongs(next) ? next : undefined;
  return copy || operation === 'create' ? next : undefined;
}

/** For a collection of the same records. `adopt` makes one of them its own. */
export function listEdit<T>(
  change: Change<T>,
  belongs?: (record: T) => boolean,
  adopt = (record: T): T => record,
): Edit<T> {
  return (table) => {
    const copy = table.get(change.key);
    const next = nextCopy(change, copy, belongs);
    if (!next) table.delete(change.key);
    else if (next !== copy) table.set(change.key, adopt(next));
  };
}

/** For a collection whose records each hold a list at `path`. */
export function nestedEdit<P, T>(
  change: Change<T>,
  parentShape: Shape<P>,
  path: string,
  belongs?: (parent: P, record: T) => boolean,
): Edit<P> {
  const steps = path.split('.');
  const isCopy = (item: T): boolean => change.shape.looseKeyOf(item) === change.key;
  const listOf = (parent: P): T[] => {
    const list = steps.reduce<unknown>((value, step) => fieldOf(value, step), parent) ?? [];
    if (Array.isArray(list)) return list as T[];
    throw new TypeError(`The related path ${path} does not lead to a list.`);
  };

  /** After an empty reply, a record that is stored only in a nested list is judged by that copy. */
  function fromCopy(parents: P[]): [Change<T>, typeof belongs] {
    const copy = parents.flatMap(listOf).find(isCopy);
    const record = nextCopy(change, copy);
    const hasPlace = (item?: T): boolean => parents.some((p) => item && belongs?.(p, item));
    // A summary can lack the fields that the filter reads. It then stays where it is.
    return [{ ...change, record }, hasPlace(copy) || hasPlace(record) ? belongs : undefined];
  }

  return (table) => {
    const [known, filter] =
      change.changes && !change.record ? fromCopy([...table.values()]) : [change, belongs];
    for (const [key, parent] of table) {
      const list = listOf(parent);
      const copy = list.find(isCopy);
      const next = nextCopy(known, copy, filter && ((record) => filter(parent, record)));
      if (next === copy) continue;
      const edited = copy
        ? list.flatMap((item) => (item !== copy ? [item] : next ? [next] : []))
        : [...list, next];
      table.set(key, parentShape.toRecord(withField(parent, steps, edited)));
    }
  };
}

function fieldOf(value: unknown, name: string): unknown {
  return isObject(value) ? value[name] : undefined;
}

function withField(value: unknown, [step, ...rest]: string[], field: unknown): unknown {
  if (step === undefined) return field;
  return { ...(value as object), [step]: withField(fieldOf(value, step), rest, field) };
}
