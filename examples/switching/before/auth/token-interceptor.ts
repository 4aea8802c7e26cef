import type { HttpErrorResponse, HttpInterceptorFn } from '@angular/common/http';
import { inject } from '@angular/core';
import { tap } from 'rxjs';
import { TokenStore } from './token-store';
import { UserService } from './user-service';

export const tokenInterceptor: HttpInterceptorFn = (request, next) => {
  const token = inject(TokenStore).get();
  if (!token || !request.url.startsWith('/api/')) return next(request);
  const users = inject(UserService);
  return next(request.clone({ setHeaders: { Authorization: `Token ${token}` } })).pipe(
    tap({
      error: ({ status }: HttpErrorResponse) => {
        if (status === 401) users.logout();
      },
    }),
  );
};
