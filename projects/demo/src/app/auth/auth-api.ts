import { HttpClient, type HttpErrorResponse } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import {
  AuthError,
  type AuthChallengeResponse,
  createChallengeResponse,
  type LifecycleTokens,
  type LogoutService,
  type PasswordLoginService,
  type TokenLoginService,
  type UserService,
} from 'authogonal';
import { readErrorReply } from 'authogonal/rest';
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

  /** The plain failure would do. An `AuthError` also puts the server's own words in the state. */
  #submit<T>(url: string, body: object): Observable<T> {
    return this.#http.post<T>(url, body).pipe(
      catchError((failure: HttpErrorResponse) => {
        const { error, status, headers } = failure;
        if (![401, 422, 429].includes(status)) throw failure;
        const { message, ...details } = readErrorReply(error, { status, headers });
        const code = status === 429 ? 'too-many-attempts' : 'invalid-credentials';
        throw new AuthError(code, message, { status, ...details });
      }),
    );
  }
}
