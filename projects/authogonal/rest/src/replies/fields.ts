import { ɵisObject as isObject } from 'authogonal/core';

export type Role = 'access' | 'refresh' | 'remember';

/** A field of a reply, with its name taken apart: `refresh_token_ttl` is `refresh` and `tokenttl`. */
export interface Field {
  readonly path: string;
  /** The path of the object that holds it, empty at the top. */
  readonly group: string;
  readonly value: unknown;
  /** Which token its own name speaks of, or else its group's. */
  readonly role: Role | undefined;
  readonly stem: string;
}

const ROLE = /^(?:jwt)?(access|refresh|remember)(?:me)?(.*)/;
const MOST_NAMES = 30;
/** A key that is longer, or has a long run of digits, may be a secret itself. */
const PRINTABLE_NAME = /^(?!.*\d{4})[\p{L}\w .$@:-]{1,32}$/u;

/** The same for every letter case and separator style. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
}

export function valueAt(body: unknown, path: string): unknown {
  if (isObject(body) && Object.hasOwn(body, path)) return body[path];
  return path
    .split('.')
    .reduce(
      (at, key) => (at && Object.hasOwn(at, key) ? Reflect.get(Object(at), key) : undefined),
      body,
    );
}

export function toField(group: string, key: string, value: unknown): Field {
  const name = plainName(key);
  const [, own, stem = name] = ROLE.exec(name) ?? [];
  const [, inherited, rest] = ROLE.exec(plainName(group.split('.').pop()!)) ?? [];
  const role = own ?? (rest === '' || rest === 'token' ? inherited : undefined);
  return {
    path: group ? `${group}.${key}` : key,
    group,
    value,
    role: role as Role | undefined,
    stem,
  };
}

export function fieldsIn(holder: unknown, group = ''): Field[] {
  return Object.entries(isObject(holder) ? holder : {}).map(([key, value]) =>
    toField(group, key, value),
  );
}

/** The fields at the top and one level down. */
export function fieldsOf(body: unknown): Field[] {
  const top = fieldsIn(body);
  return [...top, ...top.flatMap(({ path, value }) => fieldsIn(value, path))];
}

/** For an error message: names only, never values. */
export function listNames(fields: readonly Field[]): string {
  const names = fields.slice(0, MOST_NAMES).map(({ path }) =>
    path
      .split('.')
      .map((key) => (!key || PRINTABLE_NAME.test(key) ? key : '…'))
      .join('.'),
  );
  return names.join(', ') + (fields.length > MOST_NAMES ? ', …' : '') || 'none';
}
