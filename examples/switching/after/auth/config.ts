import { restBackend } from 'authogonal/rest';
import type { AuthogonalConfig } from 'authogonal/signals';
import type { User } from '../../shared/user';

declare module 'authogonal/core' {
  interface Register {
    user: User;
  }
}

export const authConfig: AuthogonalConfig<User> = {
  apiUrls: ['/api'],
  waitForStartup: true,
  backend: restBackend({
    scheme: 'Token',
    login: {
      url: '/api/users/login',
      body: ({ userId, password }) => ({ user: { email: userId, password } }),
    },
    // Each reply holds a fresh token, and 404 means that the account is gone.
    user: { url: '/api/user', read: (body) => body['user'] as User, renews: true, rejectOn: [404] },
  }),
  // Takes over the token that the hand-written version stored.
  adopt: {
    read: () => (localStorage['jwt'] ? { accessToken: localStorage['jwt'] } : null),
    clear: () => localStorage.removeItem('jwt'),
  },
};
