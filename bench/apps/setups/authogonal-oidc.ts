import { importProvidersFrom } from '@angular/core';
import { authGuard, AuthogonalModule } from 'authogonal';
import { oidcBackend } from 'authogonal/oidc';
import { API_URLS } from '../api';
import type { Setup } from '../shell';
import { setup as ngrx } from './ngrx';

const backend = oidcBackend({ issuer: 'https://id.example.test', clientId: 'spa' });

export const setup: Setup = {
  providers: [
    ngrx.providers,
    importProvidersFrom(AuthogonalModule.forRoot({ backend, apiUrls: API_URLS })),
  ],
  guard: authGuard,
};
