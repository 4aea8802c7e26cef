import { makeStateKey } from '@angular/core';

/** How long a render waits for the API in all, and how long hydration waits for start-up. */
export const RENDER_LIMIT = 5_000;

/** Whom a page was rendered for. */
export interface Visitor {
  readonly backend: string;
  /** Absent for a guest. */
  readonly user?: unknown;
  /** The cookie's holder mark in the request. If the browser has another, its session has changed since. */
  readonly holder: string;
}

/** What a render for a known visitor hands to the browser. Angular escapes it, so text stays text. */
export interface Rendered extends Visitor {
  /** Whether the page came with cookies that the API had set. */
  readonly hasSetCookies: boolean;
  /** Entries for Angular's transfer cache. They wait here until the browser has the same visitor. */
  readonly replies: Record<string, unknown>;
}

export const RENDERED = /* @__PURE__ */ makeStateKey<Rendered>('authogonal');
