import { ApplicationInitStatus, inject } from '@angular/core';
import { Store } from '@ngrx/store';
import { ɵconfigError as configError } from 'authogonal/core';
import type { AuthogonalConfig, AuthogonalWiring } from './config';

const OPTIONS: Record<keyof AuthogonalConfig, true> = {
  passwordLoginService: true,
  tokenLoginService: true,
  userService: true,
  logoutService: true,
  authenticators: true,
  backend: true,
  apiUrls: true,
  loginUrl: true,
  homeUrl: true,
  forbiddenUrl: true,
  unavailableUrl: true,
  storage: true,
  name: true,
  renewOn: true,
  classifyError: true,
  instantStart: true,
};

/** Mistakes in the list of providers. They show at the first run, so production builds skip this. */
export function checkProviders(
  registrations: number,
  { interceptor = 'auto' }: AuthogonalWiring,
): void {
  if (registrations > 1 || !inject(ApplicationInitStatus, { self: true, optional: true })) {
    throw configError(
      'forRoot() or provideAuthogonal()',
      "must be called once, in the app's root providers: remove it from everywhere else",
    );
  }
  if (!inject(Store, { optional: true })) {
    throw configError(
      'the NgRx Store',
      'is missing: add provideStore() or StoreModule.forRoot({})',
    );
  }
  if (interceptor !== 'auto' && interceptor !== 'manual') {
    throw configError('interceptor', "takes 'auto' or 'manual'");
  }
}

export function checkOptionNames(config: AuthogonalConfig, fromFactory: boolean): void {
  for (const option of Object.keys(config)) {
    if (option === 'interceptor') {
      if (fromFactory)
        throw configError(option, 'comes too late from a factory: pass it as the second argument');
    } else if (!(option in OPTIONS)) {
      throw configError(option, `is not an option. These are: ${Object.keys(OPTIONS).join(', ')}`);
    }
  }
}
