import type { ɵEventHub as EventHub } from 'authogonal/signals';
import {
  type AuthBackend,
  createErrorResponse,
  createSuccessResponse,
  type Eventual,
  type LifecycleTokens,
  type PasswordCredentials,
  SILENT_LOGIN_FAILED,
  SILENT_LOGIN_REQUESTED,
  SILENT_LOGIN_SUCCEEDED,
  ɵtoPromise as toPromise,
  ɵplainCopy as plainCopy,
} from 'authogonal/core';
import { MemoryPlatform } from './memory-platform';

type TestLogin<U> = (credentials: PasswordCredentials) => Eventual<U | null | undefined>;

/** Stands in for the server, and for the tab in which sessions begin and end. */
export class TestServer<U> {
  readonly tabs = new MemoryPlatform();
  readonly backend: AuthBackend<U>;
  #hub!: EventHub;
  #issued = 0;
  #updated: { sessionId: string | null; user: U } | undefined;

  constructor(login?: TestLogin<U>) {
    this.backend = {
      authenticators: {
        password: {
          authenticate: async ({ credentials }) => {
            const user = await toPromise(() => login?.(credentials));
            return user === null || user === undefined
              ? createErrorResponse('The user ID or password is wrong.')
              : createSuccessResponse(user, this.#issue());
          },
        },
      },
      refresh: () => this.#issue(),
      loadUser: () => {
        const { sessionId, user } = this.#hub.getState();
        // Served once, so that a later `updateSession()` of the app's is not undone.
        const updated = this.#updated;
        this.#updated = undefined;
        return updated?.sessionId === sessionId ? updated.user : (user as U);
      },
    };
  }

  /** Plays start-up, with the same events, in one synchronous step. */
  start(hub: EventHub, user: U | null): void {
    this.#hub = hub;
    hub.emit({ type: SILENT_LOGIN_REQUESTED });
    hub.emit(
      user === null
        ? { type: SILENT_LOGIN_FAILED, error: null }
        : {
            type: SILENT_LOGIN_SUCCEEDED,
            sessionId: this.beginSession(user),
            user: plainCopy(user),
          },
    );
  }

  /** Returns the new session's ID. */
  beginSession(user: U): string {
    const { accessToken, refreshToken } = this.#issue();
    const id = `test-session-${this.#issued}`;
    this.tabs.announce({
      session: {
        id,
        grant: id,
        backend: 'default',
        credentialType: 'password',
        remember: true,
        access: { token: accessToken },
        refresh: { token: refreshToken },
        user,
      },
    });
    return id;
  }

  updateUser(user: U): void {
    this.#updated = { sessionId: this.#hub.getState().sessionId, user };
  }

  #issue(): LifecycleTokens {
    const serial = ++this.#issued;
    return { accessToken: `test-token-${serial}`, refreshToken: `test-refresh-token-${serial}` };
  }
}
