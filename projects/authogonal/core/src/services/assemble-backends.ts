import { advice } from '../errors/advice';
import { configError } from '../errors/auth-error';
import { type AuthBackend, type Backend, DEFAULT_BACKEND } from './backend';
import type { UserCredentials } from './credentials';
import type { UserAuthenticators } from './responses';
import type {
  LogoutInfo,
  LogoutService,
  PasswordLoginService,
  TokenLoginService,
  UserService,
} from './services';
import type { LifecycleTokens } from './tokens';

export interface Services<U> {
  passwordLoginService?: PasswordLoginService;
  tokenLoginService?: TokenLoginService;
  userService?: UserService<U>;
  logoutService?: LogoutService;
  authenticators?: UserAuthenticators<U>;
  backends?: readonly AuthBackend<U>[];
}

/** Lays the single services over the default back end, and checks that the result can work. */
export function assembleBackends<U>(services: Services<U>): Backend<U>[] {
  const byName = new Map<string, AuthBackend<U>>();
  for (const backend of services.backends ?? []) {
    if (!backend || typeof backend !== 'object')
      throw configError('backend', advice('must be an object'));
    const name = backend.name ?? DEFAULT_BACKEND;
    if (byName.has(name))
      throw configError(
        'backend',
        advice(`"${name}" is there twice: give each back end its own name`),
      );
    byName.set(name, backend);
  }

  const base = byName.get(DEFAULT_BACKEND);
  const own = fromServices(services);
  const authenticators = { ...base?.authenticators, ...own.authenticators };
  if (Object.keys(authenticators).length) {
    byName.set(DEFAULT_BACKEND, { ...base, ...own, authenticators });
  } else if (!byName.size || (!base && (own.loadUser ?? own.refresh ?? own.revoke))) {
    throw configError('passwordLoginService', advice('is missing: give one, or a backend'));
  } else if (base) {
    byName.set(DEFAULT_BACKEND, { ...base, ...own });
  }

  return [...byName].map(([name, backend]) => {
    if (!backend.loadUser)
      throw configError('userService', advice(`is missing for "${name}": give one`));
    return { ...backend, name, loadUser: backend.loadUser };
  });
}

function fromServices<U>({
  passwordLoginService: password,
  tokenLoginService: token,
  userService: user,
  logoutService: logout,
  authenticators,
}: Services<U>): AuthBackend<U> {
  return {
    authenticators: {
      ...(password && {
        password: {
          authenticate: ({ credentials }: UserCredentials<'password'>) => {
            const login = [
              credentials.userId,
              credentials.password,
              !!credentials.remember,
            ] as const;
            return credentials.extra
              ? password.loginWithUserId(...login, credentials.extra)
              : password.loginWithUserId(...login);
          },
        },
      }),
      ...authenticators,
    },
    ...(token && {
      refresh: (held: LifecycleTokens) => token.loginWithRefreshToken(held.refreshToken ?? ''),
    }),
    ...(token?.loginWithRememberMeToken && {
      rememberMe: (held: LifecycleTokens) => token.loginWithRememberMeToken!(held.rememberMeToken!),
    }),
    ...(user && { loadUser: (held: LifecycleTokens) => user.getUserDetails(held.accessToken) }),
    ...(logout && {
      revoke: (held: LifecycleTokens, info: LogoutInfo) => logout.logout(held, info),
    }),
  };
}
