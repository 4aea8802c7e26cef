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
import type {
  AuthogonalConfig,
  AuthogonalConfigFactory,
  AuthogonalWiring,
} from '../runtime/config';
import { AUTH_RUNTIME, AuthRuntime } from '../runtime/runtime';
import { STATE_SOURCE, type StateSource } from '../state/state-source';
import { provideWiringChecks } from './wiring-checks';

/** The Angular CLI defines this as false in production builds, which drops the code behind it. */
declare const ngDevMode: unknown;

/** The wiring behind both `provideAuthogonal` functions, which differ only in where the state is. */
export function provideRuntime<U>(
  createStateSource: () => StateSource,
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
    { provide: STATE_SOURCE, useFactory: createStateSource },
    // A blocking first navigation must not read the address before a login callback is taken from it.
    isFactory
      ? { provide: LOCATION_INITIALIZED, useFactory: () => inject(AUTH_RUNTIME).ready }
      : [],
    provideAppInitializer(() => {
      const runtime = inject(AUTH_RUNTIME);
      const source = inject(STATE_SOURCE);
      source.connect();
      const starting = runtime.start(
        (isFactory ? config : () => config) as AuthogonalConfigFactory,
      );
      source.afterStart?.();
      // Started now, so that a login page without a guard still leads on to its return URL.
      if (inject(ROUTES, { optional: true })) inject(PAGE_WATCH);
      return starting;
    }),
  ]);
}
