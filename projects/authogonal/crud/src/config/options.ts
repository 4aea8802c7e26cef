import type { Eventual, Provided } from 'authogonal';

export const OPERATIONS = ['get', 'getOne', 'create', 'update', 'remove'] as const;
/** What a collection can ask of the server. */
export type CollectionOperation = (typeof OPERATIONS)[number];

/** `7` and `'7'` name the same record, so a route parameter needs no conversion. */
export type RecordId = string | number;

/** The app's own API, in place of `url`. An operation whose method is missing fails. */
export interface CollectionService<Raw> {
  /** Loads all records. */
  get?(): Eventual<unknown>;
  /** Loads one record. */
  getOne?(id: RecordId): Eventual<unknown>;
  /** Adds a record, and gives it as the server has stored it. */
  create?(record: Partial<Raw>): Eventual<unknown>;
  /** Changes a record. With an empty result, the changes are applied to the stored one. */
  update?(id: RecordId, changes: Partial<Raw>): Eventual<unknown>;
  /** Deletes a record. */
  remove?(id: RecordId): Eventual<unknown>;
}

/** Made by `relatedTo`. `T` is the record that is written. */
export interface Relation<T> {
  readonly ɵcollection: () => { readonly name: string };
  readonly ɵpath?: string;
  readonly ɵfilter?: ((record: T) => boolean) | ((parent: never, record: T) => boolean);
}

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
  /** For replies that wrap their records, as in `{ data: [...] }`. */
  dataHandlers?: DataHandlers<Raw>;
  /** Adds derived fields. It runs again on its own result when a record changes in the store. */
  modifier?: (record: Raw) => T;
  /** For each write, the other collections that it changes too. */
  related?: Partial<Record<'create' | 'update' | 'remove', readonly Relation<T>[]>>;
} & (
  | { url: string; updateMethod?: 'PATCH' | 'PUT'; service?: never }
  | { service: Provided<CollectionService<Raw>>; url?: never; updateMethod?: never }
);
