// For the browsers that Playwright does not drive here: Firefox and WebKit.
import { after, before } from 'node:test';

/** The few methods of a Puppeteer page that the checks use. */
export interface Tab {
  goto(url: string): Promise<unknown>;
  reload(): Promise<unknown>;
  evaluate<T, A>(work: (argument: A) => T, argument?: A): Promise<Awaited<T>>;
  readonly keyboard: { press(key: 'a'): Promise<void> };
  isClosed(): boolean;
  close(): Promise<void>;
}

export interface Browser {
  newPage(): Promise<Tab>;
  close(): Promise<void>;
}

/** One browser for all tests of the calling file. */
export function useBrowser(launch: () => Promise<Browser>): Browser {
  let launched: Browser | undefined;
  const browser: Browser = {
    newPage: () => launched!.newPage(),
    close: async () => launched?.close(),
  };
  before(async () => void (launched = await launch()));
  after(browser.close);
  return browser;
}
