import {
  EnvironmentInjector,
  inject,
  InjectionToken,
  NgZone,
  runInInjectionContext,
  untracked,
} from '@angular/core';
import { type SessionEnd, ɵadvice as advice, ɵconfigError as configError } from 'authogonal/core';
import type { AuthogonalConfig } from './config';

/** Provided by the NgRx layer, which must hear of a session's end too. */
export const SESSION_END_LISTENER = /* @__PURE__ */ new InjectionToken<() => void>(
  'SESSION_END_LISTENER',
);

/** The engine's `onSessionEnd`, which calls the app's as Angular code. Needs an injection context. */
export function createSessionEndHook(
  own: AuthogonalConfig['onSessionEnd'],
): (end: SessionEnd) => unknown {
  if (own && typeof own !== 'function')
    throw configError('onSessionEnd', advice('takes a function'));
  const injector = inject(EnvironmentInjector);
  const zone = inject(NgZone);
  const listener = inject(SESSION_END_LISTENER, { optional: true });

  function announce(end: SessionEnd): unknown {
    if (injector.destroyed) return undefined;
    listener?.();
    return runInInjectionContext(injector, () => own?.(end));
  }

  // A session may end outside the zone, on a timer, or inside one of the app's effects.
  return (end) => zone.run(() => untracked(() => announce(end)));
}
