import { openChannel } from '../platform/browser-platform';
import { updateInIndexedDb } from '../platform/indexed-db';
import { CALL_LIMIT } from '../platform/limits';
import type { Cancel } from '../platform/platform';
import type { Outcome, RelayHost, Reply } from './host';
import { forWorker } from './worker-request';
import type { Workers } from './workers';

/** The relay's host in a real browser, with the given kind of worker. */
export function browserHost(workers: Workers): RelayHost {
  return {
    needs: workers.needs,
    prepare: workers.prepare,
    start: (job, onBlocked) => workers.post({ job: forWorker(job), limit: CALL_LIMIT }, onBlocked),
    storage: updateInIndexedDb,
    listen(ticket, hear): Cancel {
      const channel = openChannel(ticket, (outcome) => hear(outcome as Outcome));
      const letSleep = workers.keepAwake?.();
      return () => {
        channel.close();
        letSleep?.();
      };
    },
    finished: async (ticket) => navigator.locks.request(ticket, () => undefined),
    digest,
    toResponse,
    fetch: (url, init) => fetch(url, init),
  };
}

async function digest(text: string): Promise<string> {
  const hash = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return btoa(String.fromCharCode(...new Uint8Array(hash)));
}

function toResponse({ status, headers, body, url, redirected }: Reply): Response {
  // Status 0 is a redirect that was not followed, which the constructor refuses to make.
  if (!status) return Response.error();
  const response = new Response(body || null, { status, headers });
  return Object.defineProperties(response, {
    url: { value: url },
    redirected: { value: redirected },
  });
}
