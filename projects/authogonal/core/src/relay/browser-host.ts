import { openChannel } from '../platform/browser-platform';
import { updateInIndexedDb } from '../platform/indexed-db';
import { CALL_LIMIT } from '../platform/limits';
import type { Cancel } from '../platform/platform';
import type { Job, Outcome, RelayHost, Reply } from './host';
import { BOOT_SOURCE, CARRY_SOURCE } from './worker-source';

interface ScriptPolicy {
  createScriptURL(url: string): string;
}

interface TrustedTypes {
  createPolicy(name: string, rules: ScriptPolicy): ScriptPolicy;
}

const POLICY_NAME = 'authogonal-relay';
const LASTING = { extendedLifetime: true } as WorkerOptions;
const NO_URL = 'http://[';

/** Runs each job in a shared worker of its own, made from a blob so that the app hosts no file. */
export function browserHost(): RelayHost {
  let policy: ScriptPolicy | undefined;

  function start(job: Job, onBlocked: () => void): Cancel {
    policy ??= createPolicy();
    const script = new Blob([CARRY_SOURCE, BOOT_SOURCE], { type: 'text/javascript' });
    const scriptUrl = URL.createObjectURL(script);
    const release = (): void => URL.revokeObjectURL(scriptUrl);
    try {
      const worker = new SharedWorker(policy.createScriptURL(scriptUrl), LASTING);
      worker.onerror = onBlocked;
      worker.port.postMessage({ job: forWorker(job), limit: CALL_LIMIT });
      return release;
    } catch (error) {
      release();
      throw error;
    }
  }

  return {
    start,
    storage: updateInIndexedDb,
    listen: (ticket, hear) => openChannel(ticket, (outcome) => hear(outcome as Outcome)).close,
    finished: async (ticket) => navigator.locks.request(ticket, () => undefined),
    digest,
    toResponse,
    fetch: (url, init) => fetch(url, init),
  };
}

/** The policy never leaves this file, and sees only the URL of our own script. */
function createPolicy(): ScriptPolicy {
  const rules: ScriptPolicy = { createScriptURL: (url) => url };
  try {
    const { trustedTypes } = globalThis as { trustedTypes?: TrustedTypes };
    return trustedTypes?.createPolicy(POLICY_NAME, rules) ?? rules;
  } catch {
    return rules; // A page may limit the names of policies and still take plain URLs.
  }
}

/** A browser that knows `extendedLifetime` reads it. In any other, a worker dies with its page. */
export function hasLastingWorkers(): boolean {
  let isKnown = false;
  const options = {
    get extendedLifetime(): never {
      isKnown = true;
      throw new Error('Only asking.');
    },
  };
  try {
    new SharedWorker(NO_URL, options as WorkerOptions);
  } catch {
    // It always throws, at the option or at the URL, so no worker starts.
  }
  return isKnown;
}

/** A worker has no base URL, and a message can hold neither `Headers` nor `URLSearchParams`. */
function forWorker(job: Job): Job {
  const { url, headers } = new Request(job.url, job.init);
  const { body } = job.init;
  const plainBody = body instanceof URLSearchParams ? body.toString() : body;
  const init = { ...job.init, headers: [...headers], body: plainBody, signal: undefined };
  return { ...job, url, init };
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
