import type { Pass } from './pass';

/** A copy of a fetch `Request` that carries the pass. It takes over the body. */
export function withPass(request: Request, pass: Pass | null): Request {
  if (!pass) return request;
  const headers = new Headers(request.headers);
  for (const [name, value] of Object.entries(pass.headers)) {
    if (!headers.has(name)) headers.set(name, value);
  }
  const include = pass.withCredentials && request.credentials !== 'omit';
  return new Request(request, {
    headers,
    credentials: include ? 'include' : request.credentials,
    keepalive: pass.keepalive ?? request.keepalive,
    // Any init resets these two.
    referrer: request.referrer,
    referrerPolicy: request.referrerPolicy,
  });
}
