import { HttpContext, HttpContextToken } from '@angular/common/http';

/** The mark that `skipAuth()` sets. */
export const SKIP_AUTH = /* @__PURE__ */ new HttpContextToken<boolean>(() => false);

/**
 * Marks a request so that it gets no token, and does not wait for start-up or a renewal:
 * `http.get(url, { context: skipAuth() })`.
 */
export function skipAuth(context: HttpContext = new HttpContext()): HttpContext {
  return context.set(SKIP_AUTH, true);
}
