import { HttpBackend } from '@angular/common/http';
import {
  ApplicationRef,
  type EnvironmentProviders,
  ErrorHandler,
  type Provider,
  runInInjectionContext,
} from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { injectAuth } from 'authogonal/signals';
import { type User } from '../app.fixture';
import { Server } from '../server.fixture';

/** Real bootstraps, which unlike TestBed wait for initializers. Call it inside a `describe`. */
export function useBootstrap() {
  const apps: ApplicationRef[] = [];
  const errors: unknown[] = [];
  afterEach(() => {
    errors.length = 0;
    for (const app of apps.splice(0)) if (!app.destroyed) app.destroy();
  });

  return async (providers: (Provider | EnvironmentProviders)[], server = new Server()) => {
    const app = await createApplication({
      providers: [
        ...providers,
        { provide: HttpBackend, useValue: server },
        {
          provide: ErrorHandler,
          useValue: { handleError: (error: unknown) => errors.push(error) },
        },
      ],
    });
    apps.push(app);
    const auth = runInInjectionContext(app.injector, () => injectAuth<User>());
    return { app, auth, server, errors, injector: app.injector };
  };
}
