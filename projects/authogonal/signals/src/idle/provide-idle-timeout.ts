import {
  assertInInjectionContext,
  DestroyRef,
  type EnvironmentProviders,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  NgZone,
  provideEnvironmentInitializer,
  type Signal,
  signal,
} from '@angular/core';
import {
  type IdleTimeoutOptions,
  startIdleTimeout,
  ɵadvice as advice,
  ɵconfigError as configError,
} from 'authogonal/core';
import { AUTH_RUNTIME } from '../runtime/runtime';

/** What `provideIdleTimeout` takes. */
export type IdleTimeoutConfig = Omit<IdleTimeoutOptions, 'onCountdown'>;

/** The countdown and the command for a dialog that warns of the idle timeout. */
export interface IdleWarning {
  /** Counts down during the warning, and is null at all other times. */
  readonly secondsLeft: Signal<number | null>;
  /** Counts as user activity in every tab. It has no effect once the timeout has passed. */
  staySignedIn(): void;
}

const IDLE_WARNING = /* @__PURE__ */ new InjectionToken<IdleWarning>('IDLE_WARNING', {
  factory(): never {
    throw configError('provideIdleTimeout()', advice('is missing: add it to the root providers'));
  },
});

/**
 * Signs the user out when nobody has used any tab for `timeoutSeconds`. The state then has the
 * error `idle-timeout`. If you pass a function, it runs at start-up in an injection context.
 */
export function provideIdleTimeout(
  config: IdleTimeoutConfig | (() => IdleTimeoutConfig),
): EnvironmentProviders {
  return makeEnvironmentProviders([
    {
      provide: IDLE_WARNING,
      useFactory: () => createIdleWarning(typeof config === 'function' ? config() : config),
    },
    // Ahead of the effects, so that an overdue session has ended before any of them hears of it.
    provideEnvironmentInitializer(() => inject(IDLE_WARNING)),
  ]);
}

/** The countdown of `provideIdleTimeout()`. Call it in an injection context. */
export function injectIdleWarning(): IdleWarning {
  assertInInjectionContext(injectIdleWarning);
  return inject(IDLE_WARNING);
}

function createIdleWarning(config: IdleTimeoutConfig): IdleWarning {
  const runtime = inject(AUTH_RUNTIME);
  const zone = inject(NgZone);
  const countdown = signal<number | null>(null);
  const secondsLeft = countdown.asReadonly();
  const ɵonTimeLeft = runtime.serverSession?.watchIdleTimeout();
  if (runtime.onServer) return { secondsLeft, staySignedIn: () => undefined };

  // Outside the zone, no timer keeps the app busy and no input sets off change detection.
  const idle = zone.runOutsideAngular(() =>
    startIdleTimeout(
      {
        getState: runtime.hub.getState,
        subscribe: runtime.hub.subscribe,
        ɵsessions: {
          current: runtime.hub.sessions.current,
          subscribe: (listener) =>
            runtime.hub.sessions.subscribe(() => zone.runOutsideAngular(listener)),
        },
        logout: (...logout) => runtime.use((engine) => engine.logout(...logout), undefined),
      },
      { ...config, ɵonTimeLeft, onCountdown: (seconds) => countdown.set(seconds) },
    ),
  );
  inject(DestroyRef).onDestroy(() => idle.stop());
  return { secondsLeft, staySignedIn: () => zone.runOutsideAngular(() => idle.staySignedIn()) };
}
