import { LOCATION_INITIALIZED } from '@angular/common';
import { provideHttpClient, withInterceptors } from '@angular/common/http';
import {
  type EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  provideAppInitializer,
} from '@angular/core';
import { ROUTES } from '@angular/router';
import { authogonalInterceptor } from '../http/interceptor';
import { PAGE_WATCH } from '../router/page-watch';
import { provideEarlyCommands } from '../store/early-commands';
import { registerWithStore } from '../store/register';
import type {
  AuthogonalConfig,
  AuthogonalConfigFactory,
  AuthogonalWiring,
} from '../runtime/config';
import { AUTH_RUNTIME, AuthRuntime } from '../runtime/runtime';
import { provideWiringChecks } from './wiring-checks';

/** The Angular CLI defines this as false in production builds, which drops the code behind it. */
declare const ngDevMode: unknown;

/**
 * Sets Authogonal up, in the root providers of an app that has an NgRx store. List it before the
 * app's own `provideHttpClient(…)`, whose interceptors then run after Authogonal's.
 */
export function provideAuthogonal<U>(
  config: (AuthogonalConfig<U> & AuthogonalWiring) | AuthogonalConfigFactory<U>,
  wiring?: AuthogonalWiring,
): EnvironmentProviders {
  const isFactory = typeof config === 'function';
  const interceptor = wiring?.interceptor ?? (isFactory ? undefined : config?.interceptor);

  return makeEnvironmentProviders([
    typeof ngDevMode === 'undefined' || ngDevMode
      ? provideWiringChecks(interceptor, isFactory)
      : [],
    interceptor === 'manual' ? [] : provideHttpClient(withInterceptors([authogonalInterceptor])),
    { provide: AUTH_RUNTIME, useFactory: () => new AuthRuntime() },
    // A blocking first navigation must not read the address before a login callback is taken from it.
    isFactory
      ? { provide: LOCATION_INITIALIZED, useFactory: () => inject(AUTH_RUNTIME).ready }
      : [],
    provideEarlyCommands(),
    provideAppInitializer(() => {
      const runtime = inject(AUTH_RUNTIME);
      const performEarlyCommands = registerWithStore();
      const starting = runtime.start(
        (isFactory ? config : () => config) as AuthogonalConfigFactory,
      );
      performEarlyCommands();
      // Started now, so that a login page without a guard still leads on to its return URL.
      if (inject(ROUTES, { optional: true })) inject(PAGE_WATCH);
      return starting;
    }),
  ]);
}
