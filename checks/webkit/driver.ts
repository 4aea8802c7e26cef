// Drives WebKitGTK over WebDriver, with the few methods of a Puppeteer page that the checks use.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { findWebKit } from '../../tools/browsers.cjs';

type Send = <T>(method: string, path: string, body?: object) => Promise<T>;
type Outcome = { value?: unknown; error?: string } | null;

// A script that waits would keep the driver from every other tab. So one script starts the
// work, and another asks for its outcome. tsx wraps named functions in calls of `__name`.
const startScript = (work: string): string => `
  const [key, argument] = arguments;
  const __name = (named) => named;
  window[key] = null;
  Promise.resolve(argument).then(${work}).then(
    (value) => (window[key] = { value }),
    (error) => (window[key] = { error: String(error) }),
  );`;
const OUTCOME_SCRIPT = `
  const outcome = window[arguments[0]];
  return JSON.stringify(outcome === undefined ? { error: 'The page has gone.' } : outcome);`;

export class WebKitTab {
  private calls = 0;
  private closed = false;

  constructor(private readonly send: Send) {}

  readonly keyboard = {
    press: (value: string): Promise<void> => {
      const actions = ['keyDown', 'keyUp'].map((type) => ({ type, value }));
      return this.send('POST', '/actions', { actions: [{ type: 'key', id: 'keys', actions }] });
    },
  };

  goto(url: string): Promise<void> {
    return this.send('POST', '/url', { url });
  }

  reload(): Promise<void> {
    return this.send('POST', '/refresh', {});
  }

  /** Runs a function in the page. Its argument and its result travel as JSON. */
  async evaluate<T, A>(work: (argument: A) => T, argument?: A): Promise<Awaited<T>> {
    const key = `webDriverCall${this.calls++}`;
    const run = (script: string): Promise<string> =>
      this.send('POST', '/execute/sync', { script, args: [key, argument] });
    await run(startScript(String(work)));
    for (;;) {
      const outcome: Outcome = JSON.parse(await run(OUTCOME_SCRIPT));
      if (outcome?.error) throw new Error(outcome.error);
      if (outcome) return outcome.value as Awaited<T>;
      await sleep(20);
    }
  }

  isClosed(): boolean {
    return this.closed;
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.send('DELETE', '/window');
  }
}

export interface WebKit {
  readonly version: string;
  /** All tabs share one storage, which lasts until the browser closes. */
  newPage(): Promise<WebKitTab>;
  close(): Promise<void>;
}

export async function launchWebKit(): Promise<WebKit> {
  const { driver, browser, xvfb } = findWebKit();
  const port = await freePort();
  // In a process group of its own, so that the display and the browser end with it.
  const child = spawn(xvfb, ['-a', driver, '--host=127.0.0.1', `--port=${port}`], {
    detached: true,
    stdio: 'ignore',
    env: { ...process.env, WEBKIT_DISABLE_COMPOSITING_MODE: '1', NO_AT_BRIDGE: '1' },
  });
  const stop = (): void => {
    process.off('exit', stop);
    if (child.exitCode === null) process.kill(-child.pid!);
  };
  process.on('exit', stop);

  try {
    return await openSession(sendTo(`http://127.0.0.1:${port}`), browser, stop);
  } catch (error) {
    stop();
    throw error;
  }
}

async function openSession(send: Send, binary: string, stop: () => void): Promise<WebKit> {
  await untilListening(send);
  const { sessionId, capabilities } = await send<{
    sessionId: string;
    capabilities: { browserVersion: string };
  }>('POST', '/session', {
    capabilities: {
      alwaysMatch: { 'webkitgtk:browserOptions': { binary, args: ['--automation'] } },
    },
  });
  const session = `/session/${sessionId}`;

  // A session has one current window, so commands take turns.
  let queue: Promise<unknown> = Promise.resolve();
  const inWindow =
    (handle: string): Send =>
    <T>(method: string, path: string, body?: object) => {
      const result = queue.then(async () => {
        await send('POST', `${session}/window`, { handle });
        return send<T>(method, session + path, body);
      });
      queue = result.catch(() => undefined);
      return result;
    };
  // The first window stays blank and open: closing the last one would end the session.
  const inFirstWindow = inWindow(await send('GET', `${session}/window`));

  return {
    version: capabilities.browserVersion,
    async newPage() {
      const opened = await inFirstWindow<{ handle: string }>('POST', '/window/new', {
        type: 'window',
      });
      return new WebKitTab(inWindow(opened.handle));
    },
    close: () => send<void>('DELETE', session).finally(stop),
  };
}

function sendTo(origin: string): Send {
  return async (method, path, body) => {
    const signal = AbortSignal.timeout(120_000);
    const response = await fetch(origin + path, { method, body: JSON.stringify(body), signal });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebDriver, ${path}: ${value.error}. ${value.message}`);
    return value;
  };
}

async function untilListening(send: Send): Promise<void> {
  const deadline = Date.now() + 60_000;
  for (;;) {
    try {
      return await send('GET', '/status');
    } catch (cause) {
      if (Date.now() > deadline) throw new Error('WebKitWebDriver did not start.', { cause });
      await sleep(100);
    }
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
