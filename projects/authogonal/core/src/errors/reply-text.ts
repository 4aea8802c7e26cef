import { quotesSecret } from './quotes-secret';

const TAG = /<\/?[a-z][a-z\d]*([\s/][^<>]*)?>/gi;
const COLOUR_CODE = /\p{Cc}\[[\d;]*m/gu;
/** Raw data in a text, as when a notice comes before the JSON. It may hold anything. */
const JSON_INSIDE = /[{,]\s*"[^"]*"\s*:/;
const LONGEST_TEXT = 300;
/** One word in ASCII, such as `invalid_grant` or `LockedOut`. Chinese has no spaces either. */
const CODE = /^\w+([.:/-]\w+)*$/;
/** These repeat the status line, and tell a person nothing. */
const STATUS_PHRASE =
  /^(bad request|unauthori[sz]ed|forbidden|not found|conflict|gone|locked|unprocessable \w+|too many requests|(\w+ )?error)\.?$/i;

/** Whether a server's text is meant for a program. */
export function isCode(text: string): boolean {
  return CODE.test(text) && !STATUS_PHRASE.test(text);
}

/** Whether a server's text is meant for a person. */
export function isProse(text: string): boolean {
  return /\p{L}/u.test(text) && !CODE.test(text) && !STATUS_PHRASE.test(text);
}

/** A server's value as one bounded line of plain text. Empty if it is data, or quotes a secret. */
export function toPlainText(value: unknown, secrets: readonly string[]): string {
  if (typeof value !== 'string' || quotesSecret(value, secrets)) return '';
  const line = withoutTags(value.slice(0, 10 * LONGEST_TEXT))
    .replace(COLOUR_CODE, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  if (JSON_INSIDE.test(line) || quotesSecret(line, secrets)) return '';
  const letters = [...line];
  return letters.length > LONGEST_TEXT ? `${letters.slice(0, LONGEST_TEXT).join('')}…` : line;
}

function withoutTags(text: string): string {
  const stripped = text.replace(TAG, '');
  return stripped === text ? text : withoutTags(stripped);
}
