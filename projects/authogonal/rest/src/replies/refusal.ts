import { ɵquotesSecret as quotesSecret } from 'authogonal/core';
import { fieldsIn } from './fields';

/** The most telling first. */
const MESSAGE_FIELDS = [
  'errordescription',
  'detail',
  'message',
  'errormessage',
  'msg',
  'nonfielderrors',
  'error',
  'errors',
  'reason',
  'title',
  'data',
];
const MACHINE_CODE = /^[a-z\d]+([_.][a-z\d]+)+$/i;
const TAG = /<\/?[a-z][a-z\d]*([\s/][^<>]*)?>/gi;
const DEEPEST = 4;
const LONGEST_MESSAGE = 300;

/** Some servers refuse with status 200 and a flag. */
export function saysNo(body: unknown): boolean {
  return fieldsIn(body).some(
    ({ stem, value }) =>
      value === false && /^(is)?(ok|success|succeeded|authenticated)$/.test(stem),
  );
}

/** The server's words as one line of plain text. Empty where it has none, or they quote a secret. */
export function readRefusal(body: unknown, secrets: readonly string[]): string {
  const words = findWords(body, 0) ?? '';
  if (quotesSecret(words, secrets)) return '';
  const letters = [
    ...withoutTags(words.slice(0, 10 * LONGEST_MESSAGE))
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim(),
  ];
  return letters.slice(0, LONGEST_MESSAGE).join('') + (letters.length > LONGEST_MESSAGE ? '…' : '');
}

function findWords(value: unknown, depth: number): string | undefined {
  if (typeof value === 'string')
    return value.trim() && !MACHINE_CODE.test(value) ? value : undefined;
  if (depth > DEEPEST) return undefined;
  const fields = fieldsIn(value);
  const places: unknown[] = Array.isArray(value)
    ? value
    : [
        ...MESSAGE_FIELDS.map((name) => fields.find(({ stem }) => stem === name)?.value),
        // Validation errors come as a list under each field's own name.
        ...fields.map((field) => field.value).filter(Array.isArray),
      ];
  return places.map((place) => findWords(place, depth + 1)).find(Boolean);
}

function withoutTags(text: string): string {
  const stripped = text.replace(TAG, '');
  return stripped === text ? text : withoutTags(stripped);
}
