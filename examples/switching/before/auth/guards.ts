import { inject } from '@angular/core';
import { type CanActivateFn, Router } from '@angular/router';
import { UserService } from './user-service';

export const authGuard: CanActivateFn = (_route, { url }) => {
  if (inject(UserService).user()) return true;
  return inject(Router).createUrlTree(['/login'], { queryParams: { returnUrl: url } });
};

export const guestGuard: CanActivateFn = () => {
  return inject(UserService).user() ? inject(Router).parseUrl('/') : true;
};
