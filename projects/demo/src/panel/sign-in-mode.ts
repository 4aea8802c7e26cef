import type { Provider } from '@angular/core';
import type { AuthogonalConfig } from 'authogonal';
import { map, type Observable } from 'rxjs';
import type { AppUser } from '../app/auth/app-user';
import { cookieBackend, cookieLoginApi } from '../app/auth/cookie-backend';
import { LOGIN_API } from '../app/auth/login-api';

export const MODES = [
  { id: 'tokens', label: 'Tokens' },
  { id: 'refresh', label: 'Refresh cookie' },
  { id: 'session', label: 'Session cookie' },
] as const;

export type Mode = (typeof MODES)[number]['id'];

export const MODE_KEY = 'demo-sign-in-mode';

export function chosenMode(): Mode {
  return MODES.find(({ id }) => id === localStorage.getItem(MODE_KEY))?.id ?? 'tokens';
}

/** In a cookie mode, sends sign-ups and passkeys to that mode's endpoints. */
export function provideChosenLoginApi(): Provider {
  const mode = chosenMode();
  return mode === 'tokens' ? [] : { provide: LOGIN_API, useValue: cookieLoginApi(mode) };
}

type Config = Observable<AuthogonalConfig<AppUser>>;

/** In a cookie mode, puts a cookie back end in place of the app's own services. */
export function inChosenMode(loading: Config): Config {
  const mode = chosenMode();
  if (mode === 'tokens') return loading;
  return loading.pipe(
    map((config) => ({
      ...config,
      // Each mode has storage of its own, as separate apps would.
      name: `demo-${mode}`,
      passwordLoginService: undefined,
      tokenLoginService: undefined,
      userService: undefined,
      logoutService: undefined,
      backend: [cookieBackend(mode), config.backend ?? []].flat(),
    })),
  );
}
