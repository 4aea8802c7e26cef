/** No real reply nests deeper, or lists more, than this. The limits bound the work on one that does. */
export const DEEPEST = 6;
const MOST_PARTS = 100;

/** The same for every letter case and separator style. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, '');
}

/** The entries of an object or a list. Anything else has none. */
export function partsOf(value: unknown): [string, unknown][] {
  return value && typeof value === 'object' ? Object.entries(value).slice(0, MOST_PARTS) : [];
}

/** The values that an object has under these plain names, in the order of the names. */
export function partsNamed(value: unknown, names: readonly string[]): unknown[] {
  const byName = new Map(partsOf(value).map(([name, part]) => [plainName(name), part]));
  return names.map((name) => byName.get(name)).filter((part) => part !== undefined);
}
