import { InjectionToken, type Signal } from '@angular/core';
import type { AuthenticationState } from 'authogonal/core';
import type { Observable } from 'rxjs';

/** Where guards, `injectAuth()` and `*authIf` read the state: the engine itself, or the NgRx slice. */
export interface StateSource {
  readonly state: Signal<AuthenticationState<unknown>>;
  /** The same state: the current one on subscription, then each change, synchronously. */
  readonly state$: Observable<AuthenticationState<unknown>>;
  /** Begins to follow the engine. Runs in an injection context, just before the engine starts. */
  connect(): void;
  /** Runs just after the engine was told to start. */
  afterStart?(): void;
}

/** The app's one state source. */
export const STATE_SOURCE = /* @__PURE__ */ new InjectionToken<StateSource>('STATE_SOURCE');
