import type { Provided } from 'authogonal';
import type { CollectionService } from '../calls/service';
import { configError } from '../records/errors';
import type { RecordId } from '../records/ids';
import { isObject } from '../records/shape';
import { OPERATIONS } from '../store/actions';
import type { Relation } from './related-to';

/** Each unwraps a reply that is not empty. Give `reply` the type that the server sends. */
export interface DataHandlers<Raw> {
  get?: (reply: never) => readonly Raw[];
  getOne?: (reply: never) => Raw;
  create?: (reply: never) => Raw;
  /** Null says that the reply holds no record, and applies the changes to the stored one. */
  update?: (reply: never) => Raw | null;
  /** Its result is not used, but it can throw to turn the reply into a failure. */
  remove?: (reply: never) => unknown;
}

/** `T` is a record as it is stored, and `Raw` as the server has it, before `modifier`. */
export type CollectionConfig<T, Raw = T> = {
  /** The key of the slice, and the source in action types. */
  name: string;
  /** Default: the record's `id`. */
  selectId?: (record: T) => RecordId;
  dataHandlers?: DataHandlers<Raw>;
  /** Adds derived fields. It runs again on its own result when a record changes in the store. */
  modifier?: (record: Raw) => T;
  /** For each write, the other collections that it changes too. */
  related?: Partial<Record<'create' | 'update' | 'remove', readonly Relation<T>[]>>;
} & (
  | { url: string; updateMethod?: 'PATCH' | 'PUT'; service?: never }
  | { service: Provided<CollectionService<Raw>>; url?: never; updateMethod?: never }
);

const isFunction = (value: unknown): boolean => typeof value === 'function';
const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
const isRelations = (list: unknown): boolean =>
  Array.isArray(list) && list.every((entry) => isObject(entry) && isFunction(entry['collection']));
const isMapOf =
  (keys: readonly string[], isValid: (value: unknown) => boolean) =>
  (map: unknown): boolean =>
    isObject(map) &&
    Object.entries(map).every(([key, value]) => keys.includes(key) && (!value || isValid(value)));

export function checkConfig<T, Raw>(config: CollectionConfig<T, Raw>): void {
  const name = config?.name;
  if (!isText(name) || name in Object.prototype) {
    throw configError('createCollection()', "needs a name, like 'projects'");
  }
  const rules: Record<string, [isValid: (value: unknown) => boolean, takes: string]> = {
    name: [isText, 'a string'],
    url: [isText, 'a URL like /api/projects'],
    updateMethod: [(method) => method === 'PATCH' || method === 'PUT', "'PATCH' or 'PUT'"],
    service: [(service) => isObject(service) || isFunction(service), 'a class, token or instance'],
    selectId: [isFunction, 'a function'],
    modifier: [isFunction, 'a function'],
    dataHandlers: [isMapOf(OPERATIONS, isFunction), `functions for ${OPERATIONS.join(', ')}`],
    related: [
      isMapOf(['create', 'update', 'remove'], isRelations),
      'lists of relatedTo(…) for create, update, remove',
    ],
  };
  for (const [option, value] of Object.entries(config)) {
    if (!Object.hasOwn(rules, option)) {
      const options = Object.keys(rules).join(', ');
      throw configError(`${option} of ${name}`, `is not an option. These are: ${options}`);
    }
    const [isValid, takes] = rules[option]!;
    if (value !== undefined && !isValid(value)) {
      throw configError(`${option} of ${name}`, `takes ${takes}`);
    }
  }
  if (!config.url === !config.service) {
    throw configError(`the collection ${name}`, 'needs either url or service');
  }
}
