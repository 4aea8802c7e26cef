import { inject } from '@angular/core';
import { EffectSources, EffectsRunner } from '@ngrx/effects';
import { type Action, type ActionReducer, Store } from '@ngrx/store';
import { handleAuthAction } from 'authogonal/core';
import {
  ɵAUTH_RUNTIME as AUTH_RUNTIME,
  type ɵStateSource as StateSource,
} from 'authogonal/signals';
import { EARLY_COMMANDS } from './early-commands';
import { AuthEffects } from './effects';
import { AUTH_FEATURE_KEY, selectAuthState } from './selectors';

/** Makes the slice the state that guards, `injectAuth()` and `*authIf` read. */
export function createSliceState(): StateSource {
  const store = inject<Store>(Store);
  const early = inject(EARLY_COMMANDS);
  let effects: AuthEffects;
  let earlyCommands: Action[];

  return {
    state: store.selectSignal(selectAuthState),
    state$: store.select(selectAuthState),
    connect(): void {
      effects = registerWithStore();
      earlyCommands = early.queue ?? [];
      early.queue = undefined;
    },
    afterStart(): void {
      for (const command of earlyCommands.splice(0)) effects.perform(command);
    },
  };
}

/**
 * Adds the slice and the effects. This is done by hand in an app initializer, because `provideState`
 * and `provideEffects` fail under `StoreModule.forRoot` and can make the app's own effects miss
 * `ROOT_EFFECTS_INIT`.
 */
function registerWithStore(): AuthEffects {
  const { hub } = inject(AUTH_RUNTIME);
  // An app that resets its whole store must not leave guards waiting for a start-up that is over.
  const reducer: typeof handleAuthAction<unknown> = (state = hub.getState(), action) =>
    handleAuthAction(state, action);
  inject(Store).addReducer(AUTH_FEATURE_KEY, reducer as ActionReducer<unknown>);
  inject(EffectsRunner).start();
  const effects = new AuthEffects();
  inject(EffectSources).addEffects(effects);
  return effects;
}
