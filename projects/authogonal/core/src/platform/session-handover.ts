import { unlessBlocked } from './cookie-flags';
import type { Cancel, Handover } from './platform';

/** Keeps the text in `sessionStorage`, and only while the tab has no page of the app. */
export function sessionHandover(key: string): Handover {
  function take(): string {
    const text = unlessBlocked(() => sessionStorage.getItem(key));
    unlessBlocked(() => sessionStorage.removeItem(key));
    return text ?? '';
  }

  return {
    take,
    onLeave(write): Cancel {
      const leave = (): void => {
        const text = write();
        if (text) unlessBlocked(() => sessionStorage.setItem(key, text));
      };
      // A page that comes back from the browser's cache still has everything in memory.
      const comeBack = ({ persisted }: PageTransitionEvent): unknown => persisted && take();
      addEventListener('pagehide', leave);
      addEventListener('pageshow', comeBack);
      return () => {
        removeEventListener('pagehide', leave);
        removeEventListener('pageshow', comeBack);
      };
    },
  };
}
