import { HttpHeaders } from '@angular/common/http';
import type { ɵPass as Pass } from 'authogonal/core';

export type Reply = Parameters<NonNullable<Pass['review']>>[1];

/**
 * The response behind an error, if there was one. A later interceptor may have put an object of its
 * own in the place of the `HttpErrorResponse`, so anything with a numeric `status` counts.
 */
export function readResponse(error: unknown): Reply | undefined {
  const {
    status,
    headers,
    url,
    redirected,
    error: body,
  } = (error ?? {}) as Record<string, unknown>;
  if (typeof status !== 'number') return undefined;
  return {
    status,
    body,
    headers: headers instanceof HttpHeaders ? headers : undefined,
    url: typeof url === 'string' ? url : undefined,
    redirected: typeof redirected === 'boolean' ? redirected : undefined,
  };
}
