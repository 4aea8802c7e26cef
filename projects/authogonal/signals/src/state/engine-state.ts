import { inject, NgZone, signal, untracked } from '@angular/core';
import { BehaviorSubject } from 'rxjs';
import { AUTH_RUNTIME } from '../runtime/runtime';
import type { StateSource } from './state-source';

/** The engine's own state, for an app with no store. */
export function createEngineState(): StateSource {
  const { hub } = inject(AUTH_RUNTIME);
  const zone = inject(NgZone);
  const state = signal(hub.getState());
  const state$ = new BehaviorSubject(hub.getState());

  function publish(): void {
    const latest = hub.getState();
    state.set(latest);
    state$.next(latest);
  }

  return {
    state,
    state$,
    connect(): void {
      // Timers and other tabs report from outside the zone, and a command may come from a template.
      hub.subscribe(() => zone.run(() => untracked(publish)));
    },
  };
}
