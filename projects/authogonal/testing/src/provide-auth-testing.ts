import { type EnvironmentProviders, makeEnvironmentProviders } from '@angular/core';
import { provideAuthogonal, type RegisteredUser } from 'authogonal';
import {
  type AuthTestingOptions,
  ɵprovideDoubles as provideDoubles,
} from 'authogonal/signals/testing';
import { provideFallbackStore } from './fallback-store';

/**
 * Takes the place of `provideAuthogonal()` in a spec: the real engine, with no network, storage or
 * timers. List it before `provideHttpClientTesting()`. It adds a store if the spec has none.
 */
export function provideAuthTesting<U = RegisteredUser>(
  options: AuthTestingOptions<NoInfer<U>> = {},
): EnvironmentProviders {
  return makeEnvironmentProviders([
    provideFallbackStore(),
    provideDoubles(provideAuthogonal, options),
  ]);
}
