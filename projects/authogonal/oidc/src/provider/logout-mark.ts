import type { ɵPlatform as Platform } from 'authogonal/core';
import { isSamePath, type Page } from '../page';

/**
 * Tells every tab that the person has logged out, but the provider may not know it yet. A login page
 * that starts the login by itself would otherwise sign them straight back in, with no password.
 */
export interface LogoutMark {
  /** `isUnderWay` says that this tab is about to leave for the provider's logout. */
  set(isUnderWay: boolean): void;
  /** This tab has heard of a logout. That news can outrun the mark, which is a cookie. */
  expectMark(): void;
  /** Notes where the provider is to send this tab back to. */
  expectReturnTo(url: string): void;
  /** At start-up: clears the mark if this tab has just come back from the provider's logout. */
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
  const clear = (): void => platform()?.flags.write(flag, '');
  let heardAt = LONG_AGO;

  return {
    clear,
    set(isUnderWay): void {
      const since = isUnderWay ? platform()?.now() : LONG_AGO;
      platform()?.flags.write(flag, String(since), true);
    },
    expectMark(): void {
      heardAt = platform()?.now() ?? LONG_AGO;
    },
    expectReturnTo(url): void {
      try {
        page.sessionStorage.setItem(noteKey, url);
      } catch {
        // The mark then stays, and costs the next login a password.
      }
    },
    noteArrival(): void {
      try {
        const url = page.sessionStorage.getItem(noteKey);
        page.sessionStorage.removeItem(noteKey);
        if (url && hasArrivedAt(page, url)) clear();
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

/** Back from the provider's "Sign out?" page is no arrival. */
function hasArrivedAt({ location, performance }: Page, url: string): boolean {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const isNewVisit = navigation?.type === 'navigate';
  return isNewVisit && isSamePath(location.href, url);
}
