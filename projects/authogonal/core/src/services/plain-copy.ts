/** A JSON copy: it passes NgRx's serializability checks, and freezing it leaves the original alone. */
export function plainCopy<T>(value: T): T {
  return JSON.parse(JSON.stringify(value) ?? 'null') as T;
}

export function isSameJson(one: unknown, other: unknown): boolean {
  return one === other || JSON.stringify(one) === JSON.stringify(other);
}
