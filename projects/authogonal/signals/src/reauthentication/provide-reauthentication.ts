import {
  assertInInjectionContext,
  DestroyRef,
  type EnvironmentProviders,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  type Signal,
  signal,
  untracked,
} from '@angular/core';
import {
  type Reauthentication,
  type ReauthenticationRequest,
  ɵadvice as advice,
  ɵconfigError as configError,
  type ɵEngine as Engine,
  ɵreauthenticate as reauthenticate,
} from 'authogonal/core';
import { PAGE_WATCH } from '../router/page-watch';
import { AUTH_RUNTIME, ENGINE_EXTENSION } from '../runtime/runtime';

/** What a login dialog over the open page needs. */
export interface ReauthenticationPrompt {
  /** Set while the user should log in again: show a login dialog for as long. */
  readonly request: Signal<ReauthenticationRequest | null>;
  /** Asks for a login before a sensitive action. True once the same user has logged in again. */
  ask(): Promise<boolean>;
  /** Gives up. An expired session then ends as usual; after a step-up it lives on. */
  cancel(): void;
}

interface Binding extends ReauthenticationPrompt {
  /** Needs an injection context. */
  attach(engine: Engine<unknown>): void;
}

const REAUTHENTICATION = /* @__PURE__ */ new InjectionToken<Binding>('REAUTHENTICATION', {
  factory(): never {
    throw configError(
      'provideReauthentication()',
      advice('is missing: add it to the root providers'),
    );
  },
});

/**
 * Keeps a guarded page open when its session expires, and holds its API requests back until the same
 * user has logged in again. The app shows the login dialog: see `injectReauthentication`.
 * Users need an id or a name that tells them apart.
 */
export function provideReauthentication(): EnvironmentProviders {
  return makeEnvironmentProviders([
    { provide: REAUTHENTICATION, useFactory: createBinding },
    { provide: ENGINE_EXTENSION, useFactory: () => inject(REAUTHENTICATION).attach },
  ]);
}

/** The request and commands of `provideReauthentication()`. Call it in an injection context. */
export function injectReauthentication(): ReauthenticationPrompt {
  assertInInjectionContext(injectReauthentication);
  const { request, ask, cancel } = inject(REAUTHENTICATION);
  return { request, ask, cancel };
}

function createBinding(): Binding {
  const runtime = inject(AUTH_RUNTIME);
  const request = signal<ReauthenticationRequest | null>(null);
  /** Undefined until the configuration is there, and always on a server. */
  let running: Reauthentication | undefined;

  return {
    request: request.asReadonly(),
    ask: () => runtime.use(() => running!.ask(), false),
    cancel: () => running?.cancel(),
    attach(engine): void {
      const pageWatch = inject(PAGE_WATCH);
      running = reauthenticate(engine, {
        isGuardedPageOpen: () => pageWatch.isPrivatePageOpen(),
        onRequest: (asked) => untracked(() => request.set(asked)),
      });
      inject(DestroyRef).onDestroy(() => running?.stop());
    },
  };
}
