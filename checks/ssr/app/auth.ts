import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import { restBackend } from 'authogonal/rest';
import type { AuthogonalConfig } from 'authogonal/signals';
import { map } from 'rxjs';
import { variant } from './variant';

export interface User {
  id: string;
  name: string;
  role: string;
  org: string;
}

export const config: AuthogonalConfig<User> = {
  backend: restBackend<User>({
    cookie: 'session',
    login: {
      url: '/api/auth/sign-in/email',
      // The cookie outlives the browser whatever the person chose, as Django's and Laravel's do.
      body: ({ userId, password }) => ({ email: userId, password, rememberMe: true }),
    },
    user: { url: '/api/auth/get-session', read: (body) => body['user'] as User },
    logout: '/api/auth/sign-out',
  }),
  apiUrls: ['/api'],
  forbiddenUrl: '/forbidden',
  tenant: (user) => user.org,
  instantStart: variant.instantStart,
};

export async function loadConfig(): Promise<AuthogonalConfig<User>> {
  const http = inject(HttpClient);
  await Promise.resolve();
  const session$ = http.get<{ user: User } | null>('/api/auth/get-session');
  const loadUser = () => session$.pipe(map((session) => (session?.user ?? null) as User));
  return { ...config, backend: { ...config.backend, loadUser } };
}
