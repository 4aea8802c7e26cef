// Imports each optional part but oidc, to show that the size test can see them.
import { inject, provideAppInitializer } from '@angular/core';
import {
  AccessManager,
  AuthogonalActionCreator,
  observerToLogoutCallback,
  provideAuthogonal,
  provideIdleTimeout,
} from 'authogonal';
import { createCollection, provideCollection } from 'authogonal/crud';
import { restBackend } from 'authogonal/rest';
import { Subject } from 'rxjs';
import type { Setup } from '../shell';
import { setup as ngrx } from './ngrx';

export const setup: Setup = {
  providers: [
    ngrx.providers,
    provideAuthogonal({ backend: restBackend({ login: '/api/login', user: '/api/me' }) }),
    provideIdleTimeout({ timeoutSeconds: 900 }),
    provideCollection(createCollection({ name: 'tasks', url: '/api/tasks' })),
    provideAppInitializer(() => {
      const logout = new AuthogonalActionCreator(inject(AccessManager)).createLogoutAction();
      return logout(observerToLogoutCallback(new Subject()) as () => void);
    }),
  ],
};
