import type { RecordId } from '../config/options';
import { Refusal } from './errors';

export function isId(value: unknown): value is RecordId {
  return typeof value === 'string' ? value !== '' : Number.isFinite(value);
}

export function checkId(id: unknown): RecordId {
  if (isId(id)) return id;
  throw new Refusal('invalid-id', 'An id must be a number or a string that is not empty.');
}

/**
 * The id as a key of `entities`. `@ngrx/entity` tests keys with `in`, so it would lose a record
 * named `constructor` or `__proto__`: those get a `~` in front, as do ids that start with one.
 */
export function keyOf(id: unknown): string {
  if (!isId(id)) return '';
  if (typeof id === 'number') return String(id);
  return id in Object.prototype || id.startsWith('~') ? `~${id}` : id;
}
