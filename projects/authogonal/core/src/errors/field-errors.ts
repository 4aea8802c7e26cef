import { DEEPEST, partsNamed, partsOf, plainName } from './reply-parts';
import { isProse } from './reply-text';

/** One validation message, as the server wrote it. An empty `field` is the form as a whole. */
export interface FieldError {
  readonly field: string;
  readonly text: string;
}

/** Everything under these names is a validation message. */
const ERROR_HOLDER = /^((field|validation)?errors|invalidparams|violations|issues|modelstate)$/;
/** These may hold validation messages, or anything else. */
const WRAPPER = /^(error|details?|data|messages?|fields|extensions)$/;
const WHOLE_FORM = /^(nonfielderrors|formerrors|all|base|fullmessages)$/;
const FOR_DEVELOPERS = /trace|stack|exception|debug|^(input|values?|path|loc)$/;

const TEXT_NAMES = 'message msg defaultmessage errormessage detail reason description title';
const PATH_NAMES = 'field path loc param property propertypath propertyname instancepath pointer';
/** What a pointer or a path has in front of the field's own name. */
const PATH_PREFIX = /^(data\.attributes|body|query)(\.|$)/;

/** Finds the validation messages in a reply, whether it maps fields to them or lists them. */
export function findFieldErrors(body: unknown, depth = 0): FieldError[] {
  if (depth > DEEPEST) return [];
  if (Array.isArray(body)) return partsOf(body).flatMap(([, item]) => listed(item, depth));

  return partsOf(body).flatMap(([name, value]) => {
    const plain = plainName(name);
    if (ERROR_HOLDER.test(plain) && !Array.isArray(value)) return mapped(value, '', depth);
    if (ERROR_HOLDER.test(plain) || WRAPPER.test(plain)) return findFieldErrors(value, depth + 1);
    if (FOR_DEVELOPERS.test(plain)) return [];
    // Out here a lone string may be an echo of the input, and a list of codes may be anything.
    return mapped(value, fieldName('', name), depth, false).filter(({ text }) => isProse(text));
  });
}

/** The messages for `field` and the fields inside it, in a map such as `{ email: ['is taken'] }`. */
function mapped(value: unknown, field: string, depth: number, takesText = true): FieldError[] {
  if (typeof value === 'string') return takesText && field ? [{ field, text: value }] : [];
  if (depth > DEEPEST) return [];
  const own = field && textOf(value);
  if (own) return [{ field, text: own }];

  const isList = Array.isArray(value);
  return partsOf(value).flatMap(([name, part]) => {
    const isMessage = isList && (typeof part === 'string' || textOf(part));
    if (isMessage) return [{ field, text: textOf(part) ?? String(part) }];
    return mapped(part, fieldName(field, name), depth + 1, takesText);
  });
}

/** The messages in an item of a list, such as `{ path: ['email'], message: 'is taken' }`. */
function listed(item: unknown, depth: number): FieldError[] {
  const field = pathOf(item);
  if (!field) return findFieldErrors(item, depth + 1);
  const [constraints] = partsNamed(item, ['constraints', 'messages']);
  return [textOf(item), ...partsOf(constraints).map(([, text]) => text)]
    .filter((text) => typeof text === 'string')
    .map((text) => ({ field, text }));
}

function fieldName(holder: string, name: string): string {
  if (WHOLE_FORM.test(plainName(name))) return holder;
  return holder ? `${holder}.${name}` : name;
}

function textOf(item: unknown): string | undefined {
  return partsNamed(item, TEXT_NAMES.split(' ')).find((text) => typeof text === 'string');
}

/** The field that a list's item is about, as a dotted name. Empty where it names none. */
export function pathOf(item: unknown): string {
  const has = (...names: string[]): boolean => partsNamed(item, names).length > 0;
  // GraphQL's path is that of the query, not of the form.
  if (has('locations', 'extensions')) return '';
  const [source] = partsNamed(item, ['source']);
  const [path] = [
    ...partsNamed(item, PATH_NAMES.split(' ')),
    ...partsNamed(source, ['pointer', 'parameter']),
    // RFC 7807's example. Without a `reason`, a `name` is that of an error class.
    ...(has('reason') ? partsNamed(item, ['name']) : []),
  ];
  return [path]
    .flat()
    .filter((step) => typeof step === 'string' || typeof step === 'number')
    .join('.')
    .replace(/^#?\//, '')
    .replaceAll('/', '.')
    .replace(PATH_PREFIX, '');
}
