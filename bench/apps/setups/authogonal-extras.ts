// Imports each optional part but oidc, to show that the size test can see them.
import { ErrorHandler, inject, provideAppInitializer } from '@angular/core';
import {
  AccessManager,
  AuthogonalActionCreator,
  observerToLogoutCallback,
  provideAuthogonal,
  provideIdleTimeout,
  provideReauthentication,
} from 'authogonal';
import { workerRelay } from 'authogonal/core';
import { createCollection, provideCollection } from 'authogonal/crud';
import { readErrorReply, restBackend } from 'authogonal/rest';
import { provideServerSession } from 'authogonal/ssr';
import { Subject } from 'rxjs';
import type { Setup } from '../shell';
import { setup as ngrx } from './ngrx';

export const setup: Setup = {
  providers: [
    ngrx.providers,
    provideAuthogonal({
      backend: restBackend({
        login: '/api/login',
        refresh: '/api/refresh',
        user: '/api/me',
        relay: workerRelay(),
      }),
    }),
    provideReauthentication(),
    provideServerSession(),
    {
      provide: ErrorHandler,
      useValue: { handleError: (error: unknown) => alert(readErrorReply(error).message) },
    },
    provideIdleTimeout({ timeoutSeconds: 900 }),
    provideCollection(createCollection({ name: 'tasks', url: '/api/tasks' })),
    provideAppInitializer(() => {
      const logout = new AuthogonalActionCreator(inject(AccessManager)).createLogoutAction();
      return logout(observerToLogoutCallback(new Subject()) as () => void);
    }),
  ],
};
