import type { AuthogonalConfig } from 'authogonal';
import type { AppUser } from './app-user';
import { AuthApi } from './auth-api';

export const authConfig: AuthogonalConfig<AppUser> = {
  passwordLoginService: AuthApi,
  tokenLoginService: AuthApi,
  userService: AuthApi,
  logoutService: AuthApi,
  apiUrls: ['/api'],
  homeUrl: '/projects',
  forbiddenUrl: '/forbidden',
  unavailableUrl: '/unavailable',
};
