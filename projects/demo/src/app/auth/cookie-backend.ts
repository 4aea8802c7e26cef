import type { AuthBackend } from 'authogonal';
import { restBackend } from 'authogonal/rest';
import type { AppUser } from './app-user';

/** In place of `AuthApi`, for a server that keeps the refresh token, or all, in HttpOnly cookies. */
export function cookieBackend(cookie: 'refresh' | 'session'): AuthBackend<AppUser> {
  const base = `/api/${cookie}-cookie`;
  return restBackend<AppUser>({
    cookie,
    xsrf: { cookieName: 'CSRF-TOKEN', headerName: 'X-CSRF-Token' },
    login: `${base}/login`,
    challenge: {
      when: ({ body }) => body['challenge'],
      url: `${base}/code`,
      body: ({ answer, reply }) => ({ code: answer, ticket: reply.body['ticket'] }),
    },
    refresh: `${base}/refresh`,
    logout: `${base}/logout`,
    user: '/api/me',
  });
}
