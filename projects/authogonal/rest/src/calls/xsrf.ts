import type { HeaderValues, RestBackendOptions, RestXsrf } from '../config/options';
import { runOption } from '../config/run-option';

export interface Xsrf {
  readonly url: string | undefined;
  /** Read anew each time, since servers change it at login. */
  value(): string | undefined;
  headersFor(method: string): HeaderValues;
}

export function createXsrf<U>({
  cookie,
  xsrf = !!cookie,
}: RestBackendOptions<U>): Xsrf | undefined {
  if (!xsrf) return undefined;
  const settings: RestXsrf = xsrf === true ? {} : xsrf;
  const { cookieName = 'XSRF-TOKEN', headerName = 'X-XSRF-TOKEN', url, token } = settings;
  const value = (): string | undefined =>
    (token ? runOption('xsrf.token', token) : readCookie(cookieName)) || undefined;
  return {
    url,
    value,
    headersFor: (method) => (/^(GET|HEAD|OPTIONS)$/i.test(method) ? {} : { [headerName]: value() }),
  };
}

function readCookie(name: string): string | undefined {
  let raw: string | undefined;
  try {
    const pair = document.cookie.split(/; */).find((entry) => entry.startsWith(`${name}=`));
    raw = pair?.slice(name.length + 1);
    const decoded = raw && decodeURIComponent(raw);
    return decoded && /^[ -~]+$/.test(decoded) ? decoded : raw;
  } catch {
    // There is no document, a sandbox hides its cookies, or the value is not percent-encoded.
    return raw;
  }
}
