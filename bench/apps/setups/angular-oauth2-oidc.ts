import { provideHttpClient, withInterceptorsFromDi } from '@angular/common/http';
import { inject } from '@angular/core';
import { OAuthService, provideOAuthClient } from 'angular-oauth2-oidc';
import { API_URLS } from '../api';
import type { Setup } from '../shell';

export const setup: Setup = {
  providers: [
    provideHttpClient(withInterceptorsFromDi()),
    provideOAuthClient({ resourceServer: { sendAccessToken: true, allowedUrls: API_URLS } }),
  ],
  // It has no guard of its own.
  guard: () => inject(OAuthService).hasValidAccessToken(),
};
