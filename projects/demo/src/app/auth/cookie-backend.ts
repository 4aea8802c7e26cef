import type { AuthBackend } from 'authogonal';
import { createReplyCredentials, restBackend } from 'authogonal/rest';
import type { AppUser } from './app-user';
import type { LoginApi } from './login-api';

type Cookie = 'refresh' | 'session';

export function cookieLoginApi(cookie: Cookie): LoginApi {
  return {
    base: `/api/${cookie}-cookie`,
    toCredentials: (reply, remember) => createReplyCredentials(reply, { remember }),
  };
}

/** In place of `AuthApi`, for a server that keeps the refresh token, or all, in HttpOnly cookies. */
export function cookieBackend(cookie: Cookie): AuthBackend<AppUser> {
  const { base } = cookieLoginApi(cookie);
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
