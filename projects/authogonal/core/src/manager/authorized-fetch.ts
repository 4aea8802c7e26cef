import { isPromiseLike } from '../services/eventual';
import { createUrlMatcher } from '../requests/api-urls';
import { withPass } from '../requests/fetch-request';
import type { AccessManager } from './access-manager';
import { internalsOf } from './internals';

/** Options of `createAuthorizedFetch`. */
export interface AuthorizedFetchOptions {
  /** Where tokens may go. Default: the manager's `apiUrls`, else the page's own origin. */
  readonly apiUrls?: readonly string[];
}

/** A `fetch` that attaches the token, and renews and retries once on a 401. */
export function createAuthorizedFetch<U, R>(
  manager: AccessManager<U, R>,
  { apiUrls }: AuthorizedFetchOptions = {},
): typeof fetch {
  const internals = internalsOf(manager);
  const named = apiUrls ? createUrlMatcher(apiUrls) : internals.isApi;
  const isApi = named ?? createUrlMatcher(['/']);
  // Taken now, so that the result may itself be installed as the global `fetch`.
  const send = fetch;

  return async (input, init) => {
    const request = new Request(input, init);
    const first = internals.gate(request, isApi);
    let pass = isPromiseLike(first) ? await unlessAborted(first, request.signal) : first;

    while (pass?.review) {
      const response = await send(withPass(request.clone(), pass));
      const reviewing = pass.review(request, response);
      pass = reviewing ? await unlessAborted(reviewing, request.signal) : null;
      if (!pass) return response;
      void response.body?.cancel().catch(() => undefined);
    }
    return send(withPass(request, pass));
  };
}

/** Stops this request's wait, and leaves the shared renewal alone. */
function unlessAborted<T>(waiting: PromiseLike<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void Promise.resolve(waiting)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}
