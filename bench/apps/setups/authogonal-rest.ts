import { restBackend } from 'authogonal/rest';
import { authGuard, provideAuthogonal } from 'authogonal/signals';
import { API_URLS } from '../api';
import type { Setup } from '../shell';

const backend = restBackend({ login: '/api/login', refresh: '/api/refresh', user: '/api/me' });

export const setup: Setup = {
  providers: [provideAuthogonal({ backend, apiUrls: API_URLS })],
  guard: authGuard,
};
