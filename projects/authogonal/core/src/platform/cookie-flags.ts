import type { Flags } from './platform';

const YEAR_IN_SECONDS = 31_536_000;

/**
 * Cookies are synchronous, outside the storage quota, and the one thing that all tabs share and
 * that ends with the browser. Where they do not stick (`file:`, an app's own scheme, a cross-site
 * frame), Web Storage stands in, so that a reload still keeps the session.
 */
export function cookieFlags(app: string): Flags {
  // Cookies ignore the port, which storage does not.
  const keyOf = (name: string): string => `${app}${location.port}.${name}`;
  const readCookie = (key: string): string | undefined =>
    unlessBlocked(() => `; ${document.cookie}`.split(`; ${key}=`)[1]?.split(';')[0]);

  return {
    read(name: string): string {
      const key = keyOf(name);
      return (
        readCookie(key) ??
        unlessBlocked(() => sessionStorage.getItem(key) ?? localStorage.getItem(key)) ??
        ''
      );
    },
    write(name: string, value: string, outlivesBrowser?: boolean): void {
      const key = keyOf(name);
      const age = value ? outlivesBrowser && YEAR_IN_SECONDS : -1;
      unlessBlocked(() => {
        document.cookie = `${key}=${value};path=/;samesite=lax${age ? `;max-age=${age}` : ''}`;
      });
      unlessBlocked(() => {
        for (const storage of [sessionStorage, localStorage]) storage.removeItem(key);
        if (value && !readCookie(key))
          (outlivesBrowser ? localStorage : sessionStorage).setItem(key, value);
      });
    },
  };
}

/** Even naming a storage throws in a sandboxed frame, or where site data is blocked. */
export function unlessBlocked<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}
