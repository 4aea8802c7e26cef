import { isPlatformServer } from '@angular/common';
import {
  DestroyRef,
  EnvironmentInjector,
  inject,
  InjectionToken,
  PLATFORM_ID,
  runInInjectionContext,
} from '@angular/core';
import {
  ɵconfigError as configError,
  ɵcreateEventHub as createEventHub,
  type ɵEngine as Engine,
  ɵisPromiseLike as isPromiseLike,
  ɵisSubscribable as isSubscribable,
  ɵtoPromise as toPromise,
} from 'authogonal/core';
import type { AuthogonalConfig, AuthogonalConfigFactory } from './config';
import { createSetup, type EventHub, type Setup } from './create-setup';

/** The Angular CLI defines this as false in production builds, which drops the code behind it. */
declare const ngDevMode: unknown;

const CONFIG_LIMIT = 30_000;

/** Provided by `authogonal/testing`, in place of the silent login. */
export const AUTH_START = /* @__PURE__ */ new InjectionToken<(hub: EventHub) => void>('AUTH_START');

/**
 * Holds the app's one engine. It injects none of the app's services until `start`, so they in turn
 * may inject HttpClient, the store or `injectAuth()` without a cycle.
 */
export class AuthRuntime {
  readonly onServer = isPlatformServer(inject(PLATFORM_ID));
  readonly hub: EventHub = createEventHub();
  /** Undefined until the configuration is there, and always on a server. */
  setup: Setup | undefined;
  /** Whether the configuration's factory is on the stack. */
  inFactory = false;

  readonly #injector = inject(EnvironmentInjector);
  #markReady!: () => void;
  readonly ready = new Promise<void>((resolve) => (this.#markReady = resolve));

  /** Returns a promise only where the configuration is not there at once. */
  start(load: AuthogonalConfigFactory): Promise<void> | void {
    if (this.onServer) return this.#markReady();
    this.inFactory = true;
    const config = load();
    const loading = (isSubscribable(config) || isPromiseLike(config)) && toPromise(() => config);
    this.inFactory = false;
    if (!loading) return this.#configure(config as AuthogonalConfig);

    let timer: ReturnType<typeof setTimeout>;
    return new Promise<AuthogonalConfig>((resolve, reject) => {
      const late = configError('the configuration', 'did not load in time');
      timer = setTimeout(reject, CONFIG_LIMIT, late);
      loading.then(resolve, reject);
    })
      .then((loaded) => this.#configure(loaded))
      .finally(() => {
        clearTimeout(timer);
        this.#markReady();
      });
  }

  /** Calls the engine: at once if it is there, else when it is. On a server, gives `fallback`. */
  async use<T>(call: (engine: Engine<unknown>) => T | Promise<T>, fallback: T): Promise<T> {
    if (!this.setup) await this.ready;
    return this.setup ? call(this.setup.engine) : fallback;
  }

  #configure(config: AuthogonalConfig): void {
    if (this.#injector.destroyed) return;
    runInInjectionContext(this.#injector, () => {
      const { engine } = (this.setup = createSetup(config, this.hub));
      inject(DestroyRef).onDestroy(engine.dispose);
      const startUp = inject(AUTH_START, { optional: true });
      if (startUp) startUp(this.hub);
      else void engine.silentLogin();
    });
    this.#markReady();
  }
}

function reportMissing(): never {
  throw configError(
    'provideAuthogonal() or AuthogonalModule.forRoot()',
    'is missing: add one, or provideAuthTesting() in a spec',
  );
}

export const AUTH_RUNTIME = /* @__PURE__ */ new InjectionToken<AuthRuntime>(
  'AUTH_RUNTIME',
  typeof ngDevMode === 'undefined' || ngDevMode ? { factory: reportMissing } : undefined,
);
