import {
  ApplicationInitStatus,
  type EnvironmentProviders,
  inject,
  InjectionToken,
  type Provider,
  provideEnvironmentInitializer,
} from '@angular/core';
import { ɵconfigError as configError } from 'authogonal/core';
import type { AuthogonalConfig, AuthogonalWiring } from '../runtime/config';
import { CONFIG_CHECK } from '../runtime/create-setup';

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
  waitForStartup: true,
  onSessionEnd: true,
  adopt: true,
  checkUserEvery: true,
  interceptor: true,
};

const REGISTRATIONS = /* @__PURE__ */ new InjectionToken<true[]>('AUTH_REGISTRATIONS');

/** Checks for mistakes that show at the first run, so production builds leave them out. */
export function provideWiringChecks(
  interceptor: AuthogonalWiring['interceptor'],
  fromFactory: boolean,
): (Provider | EnvironmentProviders)[] {
  return [
    { provide: REGISTRATIONS, useValue: true, multi: true },
    provideEnvironmentInitializer(() => checkProviders(interceptor)),
    { provide: CONFIG_CHECK, useValue: (config: object) => checkOptionNames(config, fromFactory) },
  ];
}

function checkProviders(interceptor = 'auto'): void {
  const inRoot = inject(ApplicationInitStatus, { self: true, optional: true });
  if (!inRoot || inject(REGISTRATIONS).length > 1) {
    throw configError(
      'forRoot() or provideAuthogonal()',
      "must be called once, in the app's root providers: remove it from everywhere else",
    );
  }
  if (interceptor !== 'auto' && interceptor !== 'manual') {
    throw configError('interceptor', "takes 'auto' or 'manual'");
  }
}

function checkOptionNames(config: object, fromFactory: boolean): void {
  if (fromFactory && 'interceptor' in config) {
    throw configError(
      'interceptor',
      'comes too late from a factory: pass it as the second argument',
    );
  }
  const stray = Object.keys(config).find((key) => !(key in OPTIONS));
  if (stray) {
    throw configError(stray, `is not an option. These are: ${Object.keys(OPTIONS).join(', ')}`);
  }
}
