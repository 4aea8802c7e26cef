import { fieldsIn } from './fields';

const SUCCESS_CODE = /^(0+|2\d\d|20000|ok|success\w*|true)$/i;

/**
 * Whether a reply with a success status has the marks of an error, such as `{ code: 1, msg: '…' }`.
 * Too weak to end a session on, since some servers count from 1, but enough to explain a missing token.
 */
export function complains(body: unknown): boolean {
  return fieldsIn(body).some(({ stem, value }) => {
    if (/^error(s|message|description)?$/.test(stem)) return hasContent(value);
    if (/^(status|result)$/.test(stem)) return /^(error|fail\w*|false)$/i.test(textOf(value));
    const code = /^(err|error)?code$/.test(stem) ? textOf(value) : '';
    return !!code && !SUCCESS_CODE.test(code);
  });
}

function hasContent(value: unknown): boolean {
  return !!value && (typeof value !== 'object' || Object.keys(value).length > 0);
}

function textOf(value: unknown): string {
  return typeof value === 'object' ? '' : String(value);
}
