import { DOCUMENT, inject } from '@angular/core';
import type { ɵIdentity as Identity } from 'authogonal/core';
import { AUTH_PLATFORM } from '../runtime/create-setup';
import { AUTH_RUNTIME } from '../runtime/runtime';

/** Remembers whose session ended on the page that is now this tab's return URL. */
export interface ReturnOwner {
  /** Replaces what was remembered. With no owner, the URL is anybody's. */
  set(url: string, owner: Identity | undefined): void;
  get(url: string): Identity | undefined;
}

interface Note extends Identity {
  readonly url: string;
}

/**
 * The note is in `sessionStorage`, so that it lasts through a reload of the login page and a trip to
 * an identity provider, and stays out of the address. Needs an injection context.
 */
export function createReturnOwner(): ReturnOwner {
  const runtime = inject(AUTH_RUNTIME);
  const inSpec = !!inject(AUTH_PLATFORM, { optional: true });
  const page = inSpec ? null : inject(DOCUMENT).defaultView;
  const key = (): string => `${runtime.setup!.name}.return-url`;
  let latest: Note | undefined;

  function readStored(): Note | undefined {
    try {
      return JSON.parse(page?.sessionStorage.getItem(key()) ?? '{}') as Note;
    } catch {
      return undefined; // Storage is blocked, or the note is damaged.
    }
  }

  return {
    set(url, owner): void {
      latest = { url, ...owner };
      try {
        if (owner?.owner ?? owner?.tenant)
          page?.sessionStorage.setItem(key(), JSON.stringify(latest));
        else page?.sessionStorage.removeItem(key());
      } catch {
        // Storage is blocked or full, so the note lasts as long as the page.
      }
    },
    get(url): Identity | undefined {
      const note = latest ?? readStored();
      return note?.url === url ? note : undefined;
    },
  };
}
