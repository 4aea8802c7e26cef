import type { ɵPlatform as Platform } from 'authogonal/core';
import { generateRandomState } from 'oauth4webapi';
import type { Page } from '../page';

/**
 * Tells every tab that the person has logged out, but the provider may not know it yet. A login page
 * that starts the login by itself would otherwise sign them straight back in, with no password.
 */
export interface LogoutMark {
  /** `isUnderWay` says that this tab is about to leave for the provider's logout. */
  set(isUnderWay: boolean): void;
  /** Another tab has logged out. Its message can arrive before the mark, which is a cookie. */
  expectMark(): void;
  /** Gives the `state` for the provider's logout page, and remembers it. The app may have its own. */
  expectReturn(ownState?: string): string;
  /** At start-up: clears the mark if the provider has sent this tab back with that `state`. */
  noteArrival(): void;
  clear(): void;
  /** Lets a logout that is under way go first. True if the provider's session may still be open. */
  waitForLogout(): Promise<boolean>;
}

/** The provider may ask the person to confirm, which they need never do. */
const LONGEST_WAIT = 10_000;
/** How long a cookie that one tab has written is given to show in another. */
const MARK_DELAY = 2_000;
const POLL_INTERVAL = 100;
/** The mark holds the time when the logout began, and this for one that is not under way. */
const LONG_AGO = 0;

/** The platform is there from the manager's start, which comes before any login or logout. */
export function createLogoutMark(
  page: Page,
  name: string,
  platform: () => Platform | undefined,
): LogoutMark {
  const flag = `logout.${encodeURIComponent(name)}`;
  const noteKey = `authogonal.oidc-logout.${name}`;
  const statePrefix = `${name}-logout.`;
  const clear = (): void => platform()?.flags.write(flag, '');
  let heardAt = LONG_AGO;

  function set(isUnderWay: boolean): void {
    const since = isUnderWay ? platform()?.now() : LONG_AGO;
    platform()?.flags.write(flag, String(since), true);
  }

  return {
    clear,
    set,
    expectMark(): void {
      heardAt = platform()?.now() ?? LONG_AGO;
    },
    expectReturn(state = statePrefix + generateRandomState()): string {
      try {
        page.sessionStorage.setItem(noteKey, state);
      } catch {
        // The mark then stays, and the next login asks for the password.
      }
      return state;
    },
    noteArrival(): void {
      const state = takeState(page, statePrefix);
      try {
        const expected = page.sessionStorage.getItem(noteKey);
        if (!expected) return;
        if (state === expected) {
          page.sessionStorage.removeItem(noteKey);
          clear();
        } else if (platform()?.flags.read(flag)) {
          // The person left the provider's page, so a login need not wait. They may still go back to it.
          set(false);
        }
      } catch {
        // As above.
      }
    },
    async waitForLogout(): Promise<boolean> {
      const clock = platform();
      if (!clock) return false;
      for (let waited = 0; ; waited += POLL_INTERVAL) {
        const since = clock.flags.read(flag);
        const isUnderWay = since
          ? clock.now() - Number(since) < LONGEST_WAIT
          : clock.now() - heardAt < MARK_DELAY;
        if (!isUnderWay || waited >= LONGEST_WAIT) return !!since;
        await new Promise<void>((resolve) => clock.setTimer(resolve, POLL_INTERVAL));
      }
    },
  };
}

/** Reads `state` from the address. Removes it there if this library made it. */
function takeState({ location, history }: Page, ownPrefix: string): string | null {
  const url = new URL(location.href);
  const state = url.searchParams.get('state');
  if (state?.startsWith(ownPrefix)) {
    url.searchParams.delete('state');
    history.replaceState(null, '', url.href);
  }
  return state;
}
