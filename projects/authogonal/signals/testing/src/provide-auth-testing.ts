import { type EnvironmentProviders, inject, makeEnvironmentProviders } from '@angular/core';
import {
  AccessManager,
  type AuthogonalConfig,
  type AuthogonalWiring,
  provideAuthogonal,
  ɵAUTH_PLATFORM as AUTH_PLATFORM,
  ɵAUTH_START as AUTH_START,
  type ɵEventHub as EventHub,
} from 'authogonal/signals';
import type { Eventual, PasswordCredentials } from 'authogonal/core';
import { AuthTestingController, createController } from './controller';
import { TestServer } from './test-server';

export interface AuthTestingOptions<U = unknown>
  extends
    AuthogonalWiring,
    Pick<
      AuthogonalConfig<U>,
      | 'apiUrls'
      | 'loginUrl'
      | 'homeUrl'
      | 'forbiddenUrl'
      | 'unavailableUrl'
      | 'renewOn'
      | 'authenticators'
    > {
  /** Who is signed in when the spec starts. Default: nobody. */
  user?: U | null;
  /** Answers a password login with its user, or null to refuse it. Default: refuses all. */
  login?: (credentials: PasswordCredentials) => Eventual<U | null | undefined>;
}

/**
 * Takes the place of `provideAuthogonal()` in a spec: the real engine, with no network, storage or
 * timers. List it before `provideHttpClientTesting()`.
 */
export function provideAuthTesting<U>(options: AuthTestingOptions<U> = {}): EnvironmentProviders {
  return provideDoubles(provideAuthogonal, options);
}

/** The doubles, around either entry point's `provideAuthogonal`. */
export function provideDoubles<U>(
  provide: typeof provideAuthogonal,
  options: AuthTestingOptions<U>,
): EnvironmentProviders {
  const { user = null, login, interceptor, ...config } = options;
  // Everything is made in factories, so that specs which share these providers share no session.
  const server = (): TestServer<U> => inject<TestServer<U>>(TestServer);

  return makeEnvironmentProviders([
    provide<U>(() => ({ ...config, backend: server().backend }), { interceptor }),
    { provide: TestServer, useFactory: () => new TestServer(login) },
    {
      provide: AUTH_PLATFORM,
      useFactory: () => {
        const { platform } = server().tabs;
        return () => platform;
      },
    },
    {
      provide: AUTH_START,
      useFactory: () => {
        const started = server();
        return (hub: EventHub) => started.start(hub, user);
      },
    },
    {
      provide: AuthTestingController,
      useFactory: () => createController(server(), inject(AccessManager)),
    },
  ]);
}
