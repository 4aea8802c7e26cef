import { inject, Injectable } from '@angular/core';
import {
  type AccessManager as CoreAccessManager,
  type RegisteredUser,
  ɵtoAccessManager as toAccessManager,
} from 'authogonal/core';
import { AUTH_RUNTIME } from '../runtime/runtime';

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- Merging makes the core's interface an injection token of the same name. */
/** The core's AccessManager. */
export interface AccessManager<U = RegisteredUser, R = object> extends CoreAccessManager<U, R> {}

/** The app's AccessManager, for what `injectAuth()` does not cover, such as `createAuthorizedFetch`. */
@Injectable({ providedIn: 'root', useFactory: createAccessManager })
export abstract class AccessManager<U = RegisteredUser, R = object> {}
/* eslint-enable */

/** It may be injected before the configuration has loaded, so each call finds the engine anew. */
function createAccessManager(): CoreAccessManager<unknown> {
  const runtime = inject(AUTH_RUNTIME);
  const { hub } = runtime;
  const isApi = (url: string): boolean => !!runtime.setup?.isApi(url);
  // The gate reads the matcher's mark for the default `apiUrls`, so it gets the real one.
  const realMatcher = (given: typeof isApi): typeof isApi =>
    given === isApi ? runtime.setup!.isApi : given;
  return toAccessManager(
    {
      ready: runtime.ready,
      getState: hub.getState,
      subscribe: hub.subscribe,
      setAsyncRefreshEventCallback: hub.setUnaskedCallback,
      gate: (request, matcher) =>
        runtime.setup
          ? runtime.setup.engine.gate(request, realMatcher(matcher))
          : runtime.use(async ({ gate }) => gate(request, realMatcher(matcher)), null),
      silentLogin: (callback) => runtime.use((engine) => engine.silentLogin(callback), false),
      manualLogin: (...login) => runtime.use((engine) => engine.manualLogin(...login), false),
      cancelLogin: (callback) => runtime.setup?.engine.cancelLogin(callback),
      logout: (...logout) => runtime.use((engine) => engine.logout(...logout), undefined),
      reloadUser: (callback) => runtime.use((engine) => engine.reloadUser(callback), false),
      updateSession: (update) => runtime.use((engine) => engine.updateSession(update), false),
      onAccessExpired: (callback) =>
        runtime.use((engine) => engine.onAccessExpired(callback), false),
      getAccessToken: (options) => runtime.use((engine) => engine.getAccessToken(options), null),
      ɵsessions: hub.sessions,
      dispose: () => runtime.setup?.engine.dispose(),
    },
    isApi,
  );
}
