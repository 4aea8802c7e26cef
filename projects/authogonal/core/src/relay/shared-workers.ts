import { advice } from '../errors/advice';
import type { Cancel } from '../platform/platform';
import { createUrlTruster } from './trusted-url';
import { SHARED_WORKER_SOURCE } from './worker-source';
import type { Workers } from './workers';

const LASTING = { extendedLifetime: true } as WorkerOptions;
const NO_URL = 'http://[';

/** Runs each job in a shared worker of its own, made from a blob so that the app serves no file. */
export function sharedWorkers(): Workers {
  const trust = createUrlTruster();
  return {
    needs: advice(
      "Firefox and Safari need the serviceWorker option. Without that option, a content security policy must allow worker-src blob: and the Trusted Types policy 'authogonal-relay'",
    ),
    post(message, onBlocked): Cancel {
      const script = new Blob(SHARED_WORKER_SOURCE, { type: 'text/javascript' });
      const scriptUrl = URL.createObjectURL(script);
      const release = (): void => URL.revokeObjectURL(scriptUrl);
      try {
        const worker = new SharedWorker(trust(scriptUrl), LASTING);
        worker.onerror = onBlocked;
        worker.port.postMessage(message);
        return release;
      } catch (error) {
        release();
        throw error;
      }
    },
  };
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
