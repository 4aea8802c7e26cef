import type { HeaderValues, RestBackendOptions } from '../config/options';
import { headerValues } from '../config/rules';
import { runOption } from '../config/run-option';
import type { Xsrf } from './xsrf';

/** The headers that the endpoints and the API have in common. An empty token adds none. */
export type CommonHeaders = (
  method: string,
  accessToken: string | undefined,
  xsrf: Xsrf | undefined,
) => Record<string, string>;

export function createCommonHeaders<U>(options: RestBackendOptions<U>): CommonHeaders {
  const { tokenHeader = 'Authorization', headers } = options;
  const scheme = schemeOf(options);
  // The standard ignores letter case here, but some servers do not.
  const prefix = scheme ? `${scheme.replace(/^bearer$/i, 'Bearer')} ` : '';

  return (method, accessToken, xsrf) =>
    mergeHeaders(
      resolveHeaders('headers', headers),
      xsrf?.headersFor(method),
      accessToken ? { [tokenHeader]: prefix + accessToken } : undefined,
    );
}

/** The word that goes before the token, if any does. */
export function schemeOf<U>(options: RestBackendOptions<U>): string | null {
  const { tokenHeader = 'Authorization' } = options;
  const { scheme = /^authorization$/i.test(tokenHeader) ? 'Bearer' : null } = options;
  return scheme;
}

export function resolveHeaders<A extends unknown[]>(
  option: string,
  headers: HeaderValues | ((...input: A) => HeaderValues) | undefined,
  ...input: A
): HeaderValues | undefined {
  if (typeof headers !== 'function') return headers;
  const values = runOption(option, () => headers(...input));
  headerValues(values, `restBackend.${option}()`);
  return values;
}

/** Later layers win, whatever the letter case, and an empty value takes a header away. */
export function mergeHeaders(...layers: (HeaderValues | undefined)[]): Record<string, string> {
  const merged = new Map<string, [string, string]>();
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer ?? {}))) {
    if (value) merged.set(name.toLowerCase(), [name, value]);
    else merged.delete(name.toLowerCase());
  }
  return Object.fromEntries(merged.values());
}
