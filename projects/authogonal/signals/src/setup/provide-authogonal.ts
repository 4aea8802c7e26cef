import type { EnvironmentProviders } from '@angular/core';
import type {
  AuthogonalConfig,
  AuthogonalConfigFactory,
  AuthogonalWiring,
} from '../runtime/config';
import { createEngineState } from '../state/engine-state';
import { provideRuntime } from './provide-runtime';

/**
 * Sets Authogonal up, in the root providers of an app with no NgRx store. List it before the app's
 * own `provideHttpClient(…)`, whose interceptors then run after Authogonal's.
 */
export function provideAuthogonal<U>(
  config: AuthogonalConfig<U> | AuthogonalConfigFactory<U>,
  wiring?: AuthogonalWiring,
): EnvironmentProviders {
  return provideRuntime(createEngineState, config, wiring);
}
