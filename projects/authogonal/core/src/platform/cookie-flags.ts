import type { Cancel, Flags } from './platform';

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
      const secure = location.protocol === 'https:' ? ';secure' : '';
      unlessBlocked(() => {
        document.cookie = `${key}=${value};path=/;samesite=lax${secure}${age ? `;max-age=${age}` : ''}`;
      });
      unlessBlocked(() => {
        for (const storage of [sessionStorage, localStorage]) storage.removeItem(key);
        if (value && !readCookie(key))
          (outlivesBrowser ? localStorage : sessionStorage).setItem(key, value);
      });
    },
    watch(listener): Cancel {
      // Not every browser tells of a cookie's change, but each tells when the page is left.
      const { cookieStore } = globalThis as { cookieStore?: EventTarget };
      const events = [
        [cookieStore, 'change'],
        [document, 'visibilitychange'],
        [window, 'pagehide'],
      ] as const;
      for (const [target, type] of events) target?.addEventListener(type, listener);
      return () => events.forEach(([target, type]) => target?.removeEventListener(type, listener));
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
