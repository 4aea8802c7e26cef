import {
  type EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
} from '@angular/core';
import { Store } from '@ngrx/store';
import { ɵconfigError as configError } from 'authogonal/core';
import {
  type AuthogonalConfig,
  type AuthogonalConfigFactory,
  type AuthogonalWiring,
  ɵprovideRuntime as provideRuntime,
} from 'authogonal/signals';
import { provideStoredSessionEnd } from '../store/clear-on-logout';
import { provideEarlyCommands } from '../store/early-commands';
import { createSliceState } from '../store/slice-state';

/** The Angular CLI defines this as false in production builds, which drops the code behind it. */
declare const ngDevMode: unknown;

/**
 * Sets Authogonal up, in the root providers of an app that has an NgRx store. List it before the
 * app's own `provideHttpClient(…)`, whose interceptors then run after Authogonal's.
 */
export function provideAuthogonal<U>(
  config: AuthogonalConfig<U> | AuthogonalConfigFactory<U>,
  wiring?: AuthogonalWiring,
): EnvironmentProviders {
  return makeEnvironmentProviders([
    typeof ngDevMode === 'undefined' || ngDevMode ? provideEnvironmentInitializer(checkStore) : [],
    provideRuntime(createSliceState, config, wiring),
    provideEarlyCommands(),
    provideStoredSessionEnd(),
  ]);
}

function checkStore(): void {
  if (inject(Store, { optional: true })) return;
  throw configError(
    'the NgRx Store',
    "is missing: add provideStore() or StoreModule.forRoot({}), or import from 'authogonal/signals'",
  );
}
