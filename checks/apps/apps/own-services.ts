import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import type { AuthogonalConfig, LifecycleTokens } from 'authogonal/signals';

@Injectable({ providedIn: 'root' })
class AuthApi {
  private readonly http = inject(HttpClient);

  loginWithUserId(username: string, password: string) {
    return this.http.post<LifecycleTokens>('/auth/login', { username, password });
  }

  getUserDetails() {
    return this.http.get('/auth/me');
  }

  logout() {
    return this.http.post('/auth/logout', null);
  }
}

/** Services on HttpClient, in place of a ready-made back end. */
export const ownServices: AuthogonalConfig = {
  backend: undefined,
  passwordLoginService: AuthApi,
  userService: AuthApi,
  logoutService: AuthApi,
};
