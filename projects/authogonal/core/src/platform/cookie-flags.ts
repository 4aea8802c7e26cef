import type { Flags } from './platform';

const YEAR_IN_SECONDS = 31_536_000;

/** Cookies are synchronous, outside the storage quota, and the one thing that ends with the browser. */
export function cookieFlags(app: string): Flags {
  // Cookies ignore the port, which storage does not.
  const prefix = (name: string): string => `${app}${location.port}.${name}=`;
  return {
    read(name: string): string {
      try {
        return `; ${document.cookie}`.split(`; ${prefix(name)}`)[1]?.split(';')[0] ?? '';
      } catch {
        return ''; // A sandboxed frame has no cookies.
      }
    },
    write(name: string, value: string, outlivesBrowser?: boolean): void {
      const age = value ? outlivesBrowser && YEAR_IN_SECONDS : -1;
      try {
        document.cookie = `${prefix(name)}${value};path=/;samesite=lax${age ? `;max-age=${age}` : ''}`;
      } catch {
        // As above.
      }
    },
  };
}
