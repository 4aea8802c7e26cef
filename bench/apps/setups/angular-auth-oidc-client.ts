import { provideHttpClient, withInterceptors } from '@angular/common/http';
import {
  authInterceptor,
  autoLoginPartialRoutesGuard,
  provideAuth,
} from 'angular-auth-oidc-client';
import { API_URLS } from '../api';
import type { Setup } from '../shell';

const config = { authority: 'https://id.example.test', clientId: 'spa', secureRoutes: API_URLS };

export const setup: Setup = {
  providers: [provideHttpClient(withInterceptors([authInterceptor()])), provideAuth({ config })],
  guard: autoLoginPartialRoutesGuard,
};
