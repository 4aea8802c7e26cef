import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { authGuardFn, authHttpInterceptorFn, provideAuth0 } from '@auth0/auth0-angular';
import { API_URLS } from '../api';
import type { Setup } from '../shell';

export const setup: Setup = {
  providers: [
    provideHttpClient(withInterceptors([authHttpInterceptorFn])),
    provideAuth0({
      domain: 'id.example.test',
      clientId: 'spa',
      httpInterceptor: { allowedList: API_URLS.map((url) => `${url}*`) },
    }),
  ],
  guard: authGuardFn,
};
