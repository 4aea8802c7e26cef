import type { AuthogonalConfig } from 'authogonal';
import { map, type Observable } from 'rxjs';
import type { AppUser } from '../app/auth/app-user';
import { cookieBackend } from '../app/auth/cookie-backend';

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
