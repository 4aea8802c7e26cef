import { inject, InjectionToken, type ProviderToken } from '@angular/core';
import { ɵadvice as advice, ɵconfigError as configError } from 'authogonal/core';

/**
 * An instance, or a class or injection token. Authogonal gets the instance for a class or token
 * from the root injector.
 */
export type Provided<T> = T | ProviderToken<T>;

/** Needs an injection context. `option` names the value in an error. */
export function resolve<T>(option: string, provided: Provided<T>): T {
  if (typeof provided !== 'function' && !(provided instanceof InjectionToken)) return provided;
  const instance = inject(provided as ProviderToken<T>, { optional: true });
  if (!instance) throw configError(option, advice("has no provider: give it providedIn: 'root'"));
  return instance;
}
