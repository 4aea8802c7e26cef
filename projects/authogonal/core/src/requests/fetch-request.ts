import { bypassingWorker } from '../platform/worker-cache';
import { isWrite, type Pass } from './pass';

/** A copy of a fetch `Request` that carries the pass. It takes over the body. */
export function withPass(request: Request, pass: Pass | null, signal = request.signal): Request {
  if (!pass) return request;
  const headers = new Headers(request.headers);
  for (const [name, value] of Object.entries(pass.headers)) {
    if (!headers.has(name)) headers.set(name, value);
  }
  const include = pass.withCredentials && request.credentials !== 'omit';
  // Only a read can be cached, and only a request with no body can be given another URL.
  const isBypassing = pass.bypassesWorker && !isWrite(request);
  return new Request(isBypassing ? new Request(bypassingWorker(request.url), request) : request, {
    headers,
    signal,
    credentials: include ? 'include' : request.credentials,
    keepalive: pass.keepalive ?? request.keepalive,
    // Any init resets these two.
    referrer: request.referrer,
    referrerPolicy: request.referrerPolicy,
  });
}
