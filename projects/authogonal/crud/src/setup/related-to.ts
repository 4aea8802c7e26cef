import { configError } from '../records/errors';
import type { Collection } from './collection';

/** Made by `relatedTo`. `T` is the record that is written. */
export interface Relation<T> {
  readonly collection: () => { readonly name: string };
  readonly path?: string;
  readonly filter?: ((record: T) => boolean) | ((parent: never, record: T) => boolean);
}

/** The dotted paths from a record to its lists, up to three fields deep. */
export type ListPath<P, Depth extends unknown[] = []> = Depth['length'] extends 3
  ? never
  : {
      [K in keyof P & string]: NonNullable<P[K]> extends readonly unknown[]
        ? K
        : NonNullable<P[K]> extends object
          ? `${K}.${ListPath<NonNullable<P[K]>, [...Depth, K]>}`
          : never;
    }[keyof P & string];

/** A function serves for a collection that is declared further down, or is the one being made. */
type Target<P, Raw> = Collection<P, Raw> | (() => Collection<P, Raw>);

/** The written record also appears in the list at `path` of each parent that `filter` accepts. */
export function relatedTo<T, P, Raw>(
  collection: Target<P, Raw>,
  options: { path: ListPath<P>; filter?: (parent: P, record: T) => boolean },
): Relation<T>;
/** The written record also appears in another collection of such records, if `filter` accepts it. */
export function relatedTo<T extends Raw, P, Raw>(
  collection: Target<P, Raw>,
  options?: { path?: never; filter?: (record: T) => boolean },
): Relation<T>;
export function relatedTo<T, P, Raw>(
  collection: Target<P, Raw>,
  { path, filter }: Omit<Relation<T>, 'collection'> = {},
): Relation<T> {
  if (typeof collection === 'function') return { collection, path, filter };
  if (collection?.name) return { collection: () => collection, path, filter };
  throw configError('relatedTo()', 'takes a collection, or a function for one declared later');
}
