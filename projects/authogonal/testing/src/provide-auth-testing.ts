import { type EnvironmentProviders, makeEnvironmentProviders } from '@angular/core';
import { provideAuthogonal, type RegisteredUser } from 'authogonal';
import {
  type AuthTestingOptions,
  ɵprovideDoubles as provideDoubles,
} from 'authogonal/signals/testing';
import { provideFallbackStore } from './fallback-store';

/**
 * Replaces `provideAuthogonal()` in a spec. It runs Authogonal's real code, with no network,
 * storage or timers. List it before `provideHttpClientTesting()`. It adds a store if the spec has
 * none.
 */
export function provideAuthTesting<U = RegisteredUser>(
  options: AuthTestingOptions<NoInfer<U>> = {},
): EnvironmentProviders {
  return makeEnvironmentProviders([
    provideFallbackStore(),
    provideDoubles(provideAuthogonal, options),
  ]);
}
