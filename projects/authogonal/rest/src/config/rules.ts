import {
  ɵadvice as advice,
  ɵconfigError as configError,
  ɵisObject as isObject,
} from 'authogonal/core';

/** Throws, naming `option`, where its value cannot work. Never quotes the value: it may be secret. */
export type Rule = (value: unknown, option: string) => void;

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t -~\x80-\xff]*$/;

export function rule(expected: string | undefined, holds: (value: unknown) => boolean): Rule {
  return (value, option) => {
    if (!holds(value)) throw configError(option, advice(`must be ${expected}`));
  };
}

function matching(expected: string | undefined, pattern: RegExp): Rule {
  return rule(expected, (value) => typeof value === 'string' && pattern.test(value));
}

export function oneOf(...choices: string[]): Rule {
  return rule(advice(`one of '${choices.join("', '")}'`), (value) =>
    choices.includes(value as string),
  );
}

/** Lets a function through, and holds anything else to `other`. */
export function orFunction(other: Rule): Rule {
  return (value, option) => typeof value === 'function' || other(value, option);
}

export function shape(rules: Record<string, Rule>, required: string[] = []): Rule {
  return (value, option) => {
    if (!isObject(value)) throw configError(option, advice('must be an object'));
    for (const key of new Set([...Object.keys(value), ...required])) {
      const path = `${option}.${key}`;
      if (!Object.hasOwn(rules, key)) {
        throw configError(
          path,
          advice(`is not an option: use one of ${Object.keys(rules).join(', ')}`),
        );
      }
      if (value[key] !== undefined || required.includes(key)) rules[key]!(value[key], path);
    }
  };
}

export const text = matching(advice('a string that is not empty'), /\S/);
export const callback = rule(advice('a function'), (value) => typeof value === 'function');
export const word = matching(advice('one word that is legal in a header'), HEADER_NAME);

export const url = rule(
  advice('a URL like /auth/login or https://api.example.com/login'),
  (value) => {
    if (typeof value !== 'string' || !/^\S+$/.test(value)) return false;
    try {
      // Any base will do. The page's own is not known on a server.
      const { protocol, username, password } = new URL(value, 'https://page.invalid');
      return /^https?:$/.test(protocol) && !username && !password;
    } catch {
      return false;
    }
  },
);

export const headerValues: Rule = (value, option) => {
  if (!isObject(value) || Symbol.iterator in value || 'then' in value) {
    throw configError(option, advice('must be a plain object of header names and values'));
  }
  for (const [name, content] of Object.entries(value)) {
    if (!HEADER_NAME.test(name))
      throw configError(option, advice('has a name that is illegal in a header'));
    matching(advice('a string that is legal in a header'), HEADER_VALUE)(
      content ?? '',
      `${option}.${name}`,
    );
  }
};
