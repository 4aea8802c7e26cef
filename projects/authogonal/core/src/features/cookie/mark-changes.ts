import type { Channel, Platform } from '../../platform/platform';

/**
 * Each tab tells the others when it changes a cookie's mark. Most replies then need not read the mark,
 * which takes longer than all else that the library does for a request.
 */
export class MarkChanges {
  readonly #platform: Platform;
  readonly #prefix: string;
  #channel: Channel | undefined;
  #count = 0;
  /** The latest reply that came with no change known. News of one may still have been on its way. */
  #unchecked: { readonly at: number; readonly check: () => void } | undefined;

  constructor(platform: Platform, backend: string) {
    this.#platform = platform;
    this.#prefix = `marked ${backend} `;
  }

  listen(): Channel {
    return (this.#channel ??= this.#platform.connect((message) => this.#receive(String(message))));
  }

  tell(): void {
    this.#count++;
    this.listen().post(this.#prefix + this.#platform.now());
  }

  /** For a request that leaves. Call the result at its reply: it runs `check` if the mark had changed by then. */
  watch(): (check: () => void) => void {
    const count = this.#count;
    return (check) => {
      if (this.#count === count) this.#unchecked = { at: this.#platform.now(), check };
      else check();
    };
  }

  #receive(message: string): void {
    if (!message.startsWith(this.#prefix)) return;
    const changedAt = Number(message.slice(this.#prefix.length));
    const reply = this.#unchecked;
    this.#count++;
    this.#unchecked = undefined;
    if (reply && changedAt < reply.at) reply.check();
  }
}
