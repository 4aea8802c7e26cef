import type { AccessManager } from 'authogonal/signals';
import { type RegisteredUser, ɵconfigError as configError } from 'authogonal/core';
import type { TestServer } from './test-server';

/** Changes the session in a spec that lists `provideAuthTesting()`. Get it from `TestBed.inject`. */
export abstract class AuthTestingController<U = RegisteredUser> {
  /** Starts a new session at once. It replaces the current session, if there is one. */
  abstract signIn(user: U): void;
  /** Ends the session at once, as a logout does. */
  abstract signOut(): void;
  /** Ends the session at once, with the error `session-expired`. */
  abstract expireSession(): void;
  /**
   * Changes the user's profile or role in the current session, and makes the app load the user
   * again.
   */
  abstract updateUser(user: U): Promise<void>;
}

/** The controller of this server's sessions. */
export function createController<U>(
  server: TestServer<U>,
  manager: AccessManager<unknown>,
): AuthTestingController<U> {
  function requireUser(method: string, user: U): U {
    if (user === null || user === undefined) throw configError(method, 'needs a user');
    return user;
  }

  function requireSession(method: string): void {
    if (!manager.getState().sessionId) throw configError(method, 'needs a session: call signIn()');
  }

  return {
    signIn: (user) => void server.beginSession(requireUser('signIn()', user)),
    signOut: () => server.tabs.announce({ ended: 'user' }),
    expireSession(): void {
      requireSession('expireSession()');
      server.tabs.announce({ ended: 'expired' });
    },
    updateUser(user): Promise<void> {
      requireSession('updateUser()');
      server.updateUser(requireUser('updateUser()', user));
      return manager.reloadUser().then(() => undefined);
    },
  };
}
