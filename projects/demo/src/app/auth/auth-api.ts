import { HttpClient, type HttpErrorResponse } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import {
  AuthRejection,
  type AuthChallengeResponse,
  createChallengeResponse,
  type LifecycleTokens,
  type LogoutService,
  type PasswordLoginService,
  type TokenLoginService,
  type UserService,
} from 'authogonal';
import { catchError, map, type Observable } from 'rxjs';
import type { AppUser } from './app-user';

type LoginReply = LifecycleTokens | { challenge: string; ticket: string };

/** All that the app says to its login API. Authogonal decides when, and keeps the tokens. */
@Injectable({ providedIn: 'root' })
export class AuthApi
  implements PasswordLoginService, TokenLoginService, UserService<AppUser>, LogoutService
{
  readonly #http = inject(HttpClient);

  loginWithUserId(
    username: string,
    password: string,
    remember: boolean,
  ): Observable<LifecycleTokens | AuthChallengeResponse<never>> {
    return this.#submit<LoginReply>('/api/auth/login', { username, password, remember }).pipe(
      map((reply) =>
        'challenge' in reply
          ? createChallengeResponse({ type: reply.challenge }, (code) =>
              this.#submit<LifecycleTokens>('/api/auth/code', { ticket: reply.ticket, code }),
            )
          : reply,
      ),
    );
  }

  loginWithRefreshToken(refreshToken: string): Observable<LifecycleTokens> {
    return this.#http.post<LifecycleTokens>('/api/auth/refresh', { refreshToken });
  }

  loginWithRememberMeToken(rememberMeToken: string): Observable<LifecycleTokens> {
    return this.#http.post<LifecycleTokens>('/api/auth/remember', { rememberMeToken });
  }

  /** The interceptor attaches the token in question. */
  getUserDetails(): Observable<AppUser> {
    return this.#http.get<AppUser>('/api/me');
  }

  logout({ refreshToken }: LifecycleTokens): Observable<unknown> {
    return this.#http.post('/api/auth/logout', { refreshToken });
  }

  /** A plain 401 would do. An `AuthRejection` also puts the server's own words in the state. */
  #submit<T>(url: string, body: object): Observable<T> {
    return this.#http.post<T>(url, body).pipe(
      catchError((failure: HttpErrorResponse) => {
        throw failure.status === 401 ? new AuthRejection(failure.error?.message) : failure;
      }),
    );
  }
}
