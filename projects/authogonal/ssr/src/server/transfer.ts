import { EnvironmentInjector, inject, TransferState } from '@angular/core';
import { RENDERED, type Rendered, type Visitor } from '../transfer/rendered';
import { ReplyCache } from '../transfer/reply-cache';

/** Collects what the browser starts from. Needs an injection context. */
export class Transfer {
  hasSetCookies = false;

  readonly #injector = inject(EnvironmentInjector);
  readonly #states = { public: inject(TransferState), private: new TransferState() };
  readonly #caches: Partial<Record<Privacy, ReplyCache>> = {};

  cacheFor(privacy: Privacy): ReplyCache {
    return (this.#caches[privacy] ??= new ReplyCache(this.#injector, this.#states[privacy]));
  }

  /** Until this is called, no private reply is transferred. */
  setVisitor(visitor: Visitor): void {
    this.#states.public.onSerialize(RENDERED, () => ({
      ...visitor,
      hasSetCookies: this.hasSetCookies,
      replies: JSON.parse(this.#states.private.toJson()) as Rendered['replies'],
    }));
  }
}

/** A public reply is the same for everyone. A private one is for this visitor only. */
export type Privacy = 'public' | 'private';
