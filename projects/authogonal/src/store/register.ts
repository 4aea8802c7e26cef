import { inject } from '@angular/core';
import { EffectSources, EffectsRunner } from '@ngrx/effects';
import { type ActionReducer, Store } from '@ngrx/store';
import { handleAuthAction } from 'authogonal/core';
import { AUTH_RUNTIME } from '../runtime/runtime';
import { EARLY_COMMANDS } from './early-commands';
import { AuthEffects } from './effects';
import { AUTH_FEATURE_KEY } from './selectors';

/**
 * Adds the slice and the effects, and returns a function that performs the commands dispatched so
 * far. This is done by hand in an app initializer, because `provideState` and `provideEffects` fail
 * under `StoreModule.forRoot` and can make the app's own effects miss `ROOT_EFFECTS_INIT`.
 */
export function registerWithStore(): () => void {
  const { hub } = inject(AUTH_RUNTIME);
  // An app that resets its whole store must not leave guards waiting for a start-up that is over.
  const reducer: typeof handleAuthAction<unknown> = (state = hub.getState(), action) =>
    handleAuthAction(state, action);
  inject(Store).addReducer(AUTH_FEATURE_KEY, reducer as ActionReducer<unknown>);
  inject(EffectsRunner).start();
  const effects = new AuthEffects();
  inject(EffectSources).addEffects(effects);

  const early = inject(EARLY_COMMANDS);
  const { queue } = early;
  early.queue = undefined;
  return () => queue?.forEach((action) => effects.perform(action));
}
