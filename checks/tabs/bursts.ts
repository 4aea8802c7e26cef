import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import type { Page } from '@playwright/test';

/** Has a tab send its requests after this many milliseconds, and gives their replies. */
export type Burst = (ms: number) => Promise<unknown[]>;

/**
 * The tab asks for each burst in a loop of its own. An `evaluate` for each would slow a long run to a
 * crawl, since Playwright searches all earlier steps at each new one.
 */
export async function connectBursts(tab: Page): Promise<Burst> {
  const events = new EventEmitter();
  const name = `next burst ${randomUUID()}`;
  await tab.exposeFunction(name, async (replies: unknown[]) => {
    events.emit('replies', replies);
    return ((await once(events, 'burst')) as [number])[0];
  });

  const waiting = once(events, 'replies');
  await tab.evaluate((exposed) => {
    const next = Reflect.get(window, exposed) as (replies: unknown[]) => Promise<number>;
    void (async () => {
      let replies: unknown[] = [];
      for (;;) replies = await app.burst(await next(replies)).catch((error) => [String(error)]);
    })();
  }, name);
  await waiting;

  return async (ms) => {
    events.emit('burst', ms);
    return ((await once(events, 'replies')) as [unknown[]])[0];
  };
}
