import type { Settings } from './config';
import type { Page } from './page';
import type { LogoutMark } from './provider/logout-mark';
import type { Discover } from './provider/provider';

/** What the logins and logouts of one back end share. */
export interface Flow {
  readonly settings: Settings;
  readonly page: Page;
  readonly discover: Discover;
  readonly logoutMark: LogoutMark;
}
