import { provideHttpClient, withInterceptorsFromDi } from '@angular/common/http';
import { importProvidersFrom } from '@angular/core';
import {
  AUTH_SERVICE,
  AuthModule,
  type AuthService,
  PROTECTED_FALLBACK_PAGE_URI,
  protectedGuard,
  PUBLIC_FALLBACK_PAGE_URI,
} from 'ngx-auth';
import { of } from 'rxjs';
import type { Setup } from '../shell';
import { TOKEN } from '../token';

// The least that its contract allows. A real app writes its session logic here.
const service: AuthService = {
  isAuthorized: () => of(true),
  getAccessToken: () => of(TOKEN),
  refreshToken: () => of(TOKEN),
  refreshShouldHappen: ({ status }) => status === 401,
  skipRequest: ({ url }) => url.endsWith('/refresh'),
};

export const setup: Setup = {
  providers: [
    provideHttpClient(withInterceptorsFromDi()),
    importProvidersFrom(AuthModule),
    { provide: AUTH_SERVICE, useValue: service },
    { provide: PROTECTED_FALLBACK_PAGE_URI, useValue: '/' },
    { provide: PUBLIC_FALLBACK_PAGE_URI, useValue: '/login' },
  ],
  guard: protectedGuard,
};
