import { AuthRejection } from '../errors/auth-error';
import { within } from '../platform/clock';
import { CALL_LIMIT } from '../platform/limits';
import type { Backend } from '../services/backend';
import type { UserCredentials } from '../services/credentials';
import type { Eventual } from '../services/eventual';
import type { AuthenticatorResponse, AuthChallengeResponse } from '../services/responses';
import { readUser } from '../services/service-caller';
import type { LifecycleTokens } from '../services/tokens';
import { isLogout } from '../session/record';
import { createSession, type Session, tokensOf, userFields } from '../session/session';
import type { Context } from './context';
import { revoke } from './revoke';

/** How to log in. An answer to a challenge carries on the plan of the login that was challenged. */
export interface Plan<U> {
  readonly backend: Backend<U>;
  readonly credentialType: string;
  readonly remember: boolean | undefined;
  readonly send: (
    credentials: UserCredentials,
  ) => Eventual<AuthenticatorResponse<U> | LifecycleTokens>;
}

export interface Progress {
  wanted(): boolean;
  onTokens(): void;
  onStoring(sessionId: string): void;
  /** Resolves once the login that is now under way, if any, is over. */
  settled(): Promise<unknown>;
}

/**
 * Exchanges credentials for a stored session with its user, or for a challenge. Undefined where the
 * login is no longer wanted. Tokens that do not become the session are revoked.
 */
export async function exchange<U>(
  context: Context<U>,
  { backend, credentialType, remember, send }: Plan<U>,
  credentials: UserCredentials,
  progress: Progress,
): Promise<Session<U> | AuthChallengeResponse<U> | undefined> {
  const { platform, vault, services } = context;
  await vault.sync();
  const { epoch } = vault.record();
  const loggedOutSince = (): boolean => vault.record().epoch !== epoch && isLogout(vault.record());
  const wanted = (): boolean => progress.wanted() && !loggedOutSince();

  async function ask(): Promise<Session<U> | AuthChallengeResponse<U> | undefined> {
    if (!wanted()) return undefined;
    const response = toResponse(await services.call(backend, () => send(credentials)));
    if (response.authOutcome === 'error') throw new AuthRejection(response.message);
    if (response.authOutcome === 'challenge') return wanted() ? response : undefined;

    const { tokens, user } = response;
    const session = createSession(
      credentialType,
      !!(remember ?? tokens?.rememberMeToken),
      tokens,
      backend,
      platform,
    );
    try {
      return wanted() ? await establish(session, user) : undefined;
    } finally {
      if (context.session()?.id !== session.id) await discard(session);
    }
  }

  async function establish(
    tokens: Session<U>,
    given: U | undefined,
  ): Promise<Session<U> | undefined> {
    progress.onTokens();
    const user =
      given === undefined ? await services.loadUser(backend, tokensOf(tokens)) : readUser(given);
    await vault.sync();
    if (!wanted()) return undefined;
    const session = { ...tokens, ...userFields(user, backend) };
    progress.onStoring(session.id);
    for (const old of await vault.replace(session)) void revoke(context, old, 'replaced');
    return session;
  }

  async function discard(session: Session<U>): Promise<void> {
    // Some servers give each login the same token, which a second click may be about to use.
    if (!backend.cookie)
      return void progress.settled().then(() => revoke(context, session, 'discarded'));
    // The server has overwritten the cookie, so a session that lived in it is gone either way.
    if ((context.session()?.backend ?? backend.name) === backend.name)
      await vault.replace('replaced');
    await revoke(context, session, 'discarded', true);
  }

  // Calls that change a cookie take turns, so that a late renewal cannot overwrite the new one.
  return backend.cookie ? vault.exclusive(() => within(platform, CALL_LIMIT, ask())) : ask();
}

function toResponse<U>(
  reply: AuthenticatorResponse<U> | LifecycleTokens,
): AuthenticatorResponse<U> {
  return (reply as AuthenticatorResponse<U> | undefined)?.authOutcome
    ? (reply as AuthenticatorResponse<U>)
    : { authOutcome: 'success', user: undefined, tokens: reply as LifecycleTokens };
}
