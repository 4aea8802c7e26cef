// The worker's code is text, because no build may touch it: a function turned into text would call
// helpers that a minifier or Angular's rewriting of `async` has left outside it.

/**
 * The worker's rules. It claims the job's entry, sends the request, keeps a successful reply, and
 * only then reports. It keeps nothing for a cookie, which the browser has stored already, nor for a
 * session that has ended, nor over 1 MiB. `tools.update` is a `Ledger`.
 */
export const CARRY_SOURCE = `
async function carry({ ticket, url, init }, tools) {
  function claim(entries) {
    if (entries[ticket]?.state !== 'offered') return false;
    entries[ticket].state = 'sending';
    return true;
  }
  try {
    if (!(await tools.update(claim))) return { kind: 'failed' };
  } catch {
    return { kind: 'declined' };
  }

  async function send() {
    const response = await tools.fetch(url, init);
    const { status, redirected } = response;
    const headers = [...response.headers];
    const body = await response.text();
    return { status, headers, body, url: response.url, redirected, receivedAt: tools.now() };
  }
  const reply = await send().catch(() => undefined);

  function settle(entries) {
    const entry = entries[ticket];
    const isWanted = entry?.spends && !entry.abandoned;
    const isSuccess = reply?.status >= 200 && reply.status < 300;
    const keeps = isWanted && isSuccess && reply.body.length <= 1048576;
    entries[ticket] = keeps ? { ...entry, state: 'kept', reply } : undefined;
  }
  await tools.update(settle).catch(() => undefined);
  return reply ? { kind: 'reply', reply } : { kind: 'failed' };
}
`;

/**
 * Runs `carry` for one job in a worker. It holds a lock meanwhile, by which pages see that it
 * lives. The database and its table are those of platform/indexed-db.ts, made by the page's offer.
 */
const RUN_SOURCE = `
function updateLedger(key, change) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open('authogonal');
    opening.onupgradeneeded = () => opening.result.createObjectStore('records');
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction('records', 'readwrite', { durability: 'strict' });
      transaction.onabort = reject;
      const table = transaction.objectStore('records');
      table.get(key).onsuccess = ({ target }) => {
        const entries = JSON.parse(target.result ?? '{}');
        const result = change(entries);
        table.put(JSON.stringify(entries), key);
        transaction.oncomplete = () => resolve(result);
      };
      opening.result.close();
    };
  });
}

async function run({ job, limit }) {
  const tools = {
    update: (change) => updateLedger(job.ledger, change),
    fetch: (url, init) => fetch(url, { ...init, signal: AbortSignal.timeout(limit) }),
    now: Date.now,
  };
  await navigator.locks.request(job.ticket, async () => {
    new BroadcastChannel(job.ticket).postMessage(await carry(job, tools));
  });
}
`;

const ON_CONNECT_SOURCE = `
onconnect = ({ ports }) => {
  ports[0].onmessage = ({ data }) => run(data).then(() => setTimeout(close, 1000));
};
`;

const ON_MESSAGE_SOURCE = `
addEventListener('message', (event) => {
  // Any other message only keeps the worker awake.
  if (event.data?.job) event.waitUntil(run(event.data));
});
`;

/** The parts of the script for a shared worker, which runs one job and closes. */
export const SHARED_WORKER_SOURCE = [CARRY_SOURCE, RUN_SOURCE, ON_CONNECT_SOURCE];

/** The parts of `assets/auth-relay.js`, which the build writes. It handles no `fetch` and caches nothing. */
export const SERVICE_WORKER_SOURCE = [CARRY_SOURCE, RUN_SOURCE, ON_MESSAGE_SOURCE];
