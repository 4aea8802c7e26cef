import { HttpClient } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import type { LifecycleTokens } from 'authogonal/core';

/** Never contacted: a backend in the page answers for it. */
export const API_HOST = 'api.example.test';
export const API_URLS = [`https://${API_HOST}/v1/`, '/api/'];

/** The services that an app writes for Authogonal. They count toward its size. */
@Injectable({ providedIn: 'root' })
export class AuthApi {
  readonly #http = inject(HttpClient);

  loginWithUserId(userId: string, password: string) {
    return this.#http.post<LifecycleTokens>('/api/login', { userId, password });
  }

  loginWithRefreshToken(token: string) {
    return this.#http.post<LifecycleTokens>('/api/refresh', { token });
  }

  getUserDetails() {
    return this.#http.get('/api/me');
  }
}

export const ownServices = {
  passwordLoginService: AuthApi,
  tokenLoginService: AuthApi,
  userService: AuthApi,
  apiUrls: API_URLS,
};
