import { inject, Injectable } from '@angular/core';
import {
  type AccessManager as CoreAccessManager,
  ɵtoAccessManager as toAccessManager,
} from 'authogonal/core';
import { AUTH_RUNTIME } from '../runtime/runtime';

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- Merging makes the core's interface an injection token of the same name. */
export interface AccessManager<U = unknown, R = object> extends CoreAccessManager<U, R> {}

/** The app's AccessManager, for what `injectAuth()` does not cover, such as `createAuthorizedFetch`. */
@Injectable({ providedIn: 'root', useFactory: createAccessManager })
export abstract class AccessManager<U = unknown, R = object> {}
/* eslint-enable */

/** It may be injected before the configuration has loaded, so each call finds the engine anew. */
function createAccessManager(): CoreAccessManager<unknown> {
  const runtime = inject(AUTH_RUNTIME);
  const { hub } = runtime;
  return toAccessManager(
    {
      getState: hub.getState,
      subscribe: hub.subscribe,
      setAsyncRefreshEventCallback: hub.setUnaskedCallback,
      gate: (request, isApi) =>
        runtime.setup
          ? runtime.setup.engine.gate(request, isApi)
          : runtime.use(async ({ gate }) => gate(request, isApi), null),
      silentLogin: (callback) => runtime.use((engine) => engine.silentLogin(callback), false),
      manualLogin: (...login) => runtime.use((engine) => engine.manualLogin(...login), false),
      cancelLogin: (callback) => runtime.setup?.engine.cancelLogin(callback),
      logout: (...logout) => runtime.use((engine) => engine.logout(...logout), undefined),
      reloadUser: (callback) => runtime.use((engine) => engine.reloadUser(callback), false),
      onAccessExpired: (callback) =>
        runtime.use((engine) => engine.onAccessExpired(callback), false),
      getAccessToken: () => runtime.use((engine) => engine.getAccessToken(), null),
      dispose: () => runtime.setup?.engine.dispose(),
    },
    (url) => !!runtime.setup?.isApi(url),
  );
}
