import { provideHttpClient, withInterceptors } from '@angular/common/http';
import {
  type EnvironmentProviders,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  provideAppInitializer,
  provideEnvironmentInitializer,
} from '@angular/core';
import { ROUTES } from '@angular/router';
import {
  ɵisPromiseLike as isPromiseLike,
  ɵisSubscribable as isSubscribable,
  ɵtoPromise as toPromise,
} from 'authogonal/core';
import { authogonalInterceptor } from '../http/interceptor';
import { PAGE_WATCH } from '../router/page-watch';
import { provideEarlyCommands } from '../store/early-commands';
import { registerWithStore } from '../store/register';
import type { AuthogonalConfig, AuthogonalConfigFactory, AuthogonalWiring } from './config';
import { AUTH_RUNTIME, AuthRuntime } from './runtime';
import { checkOptionNames, checkProviders } from './wiring-checks';

/** The Angular CLI defines this as false in production builds, which drops the code behind it. */
declare const ngDevMode: unknown;

const REGISTRATIONS = /* @__PURE__ */ new InjectionToken<true[]>('AUTH_REGISTRATIONS');

/**
 * Sets Authogonal up, in the root providers of an app that has an NgRx store. List it before the
 * app's own `provideHttpClient(…)`, whose interceptors then run after Authogonal's.
 */
export function provideAuthogonal<U>(
  config: (AuthogonalConfig<U> & AuthogonalWiring) | AuthogonalConfigFactory<U>,
  wiring: AuthogonalWiring = typeof config === 'function' ? {} : (config ?? {}),
): EnvironmentProviders {
  let load = (
    typeof config === 'function' ? config : (): unknown => config
  ) as AuthogonalConfigFactory;
  const providers = [];

  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    load = withCheckedOptions(load, typeof config === 'function');
    providers.push(
      { provide: REGISTRATIONS, useValue: true, multi: true },
      provideEnvironmentInitializer(() => checkProviders(inject(REGISTRATIONS).length, wiring)),
    );
  }
  if (wiring.interceptor !== 'manual') {
    providers.push(provideHttpClient(withInterceptors([authogonalInterceptor])));
  }

  return makeEnvironmentProviders([
    ...providers,
    { provide: AUTH_RUNTIME, useFactory: () => new AuthRuntime() },
    provideEarlyCommands(),
    provideAppInitializer(() => {
      const replayEarlyCommands = registerWithStore();
      const starting = inject(AUTH_RUNTIME).start(load);
      replayEarlyCommands();
      // Started now, so that a login page without a guard still leads on to its return URL.
      if (inject(ROUTES, { optional: true })) inject(PAGE_WATCH);
      return starting;
    }),
  ]);
}

function withCheckedOptions(
  load: AuthogonalConfigFactory,
  fromFactory: boolean,
): AuthogonalConfigFactory {
  const check = (config: AuthogonalConfig): AuthogonalConfig => {
    checkOptionNames(config ?? {}, fromFactory);
    return config;
  };
  return () => {
    const config = load();
    return isSubscribable(config) || isPromiseLike(config)
      ? toPromise(() => config).then(check)
      : check(config);
  };
}
