import type { Cancel } from '../platform/platform';
import type { Job } from './host';

/** What a page sends to a worker. A deployed service worker may be older than the page, so only add to it. */
export interface JobMessage {
  readonly job: Job;
  /** After how many milliseconds the worker gives the request up. */
  readonly limit: number;
}

/** One kind of worker that can outlive its page. */
export interface Workers {
  /** What the browser and the app must provide, for the warning when no worker starts. */
  readonly needs: string | undefined;
  /** Gets ready for the first job. Rejects where the browser allows no such worker. */
  prepare?(): Promise<unknown>;
  /** Throws, or calls `onBlocked`, where the browser allows no such worker. */
  post(message: JobMessage, onBlocked: () => void): Cancel;
  /** Keeps the browser from stopping a worker that waits for a slow server. */
  keepAwake?(): Cancel;
}
