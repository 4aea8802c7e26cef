import { AuthRejection } from '../errors/auth-error';
import { within } from '../platform/clock';
import { CALL_LIMIT } from '../platform/limits';
import type { AuthChallengeResponse, AuthenticatorResponse } from '../services/responses';
import { readUser } from '../services/service-caller';
import type { LifecycleTokens } from '../services/tokens';
import { isLogout } from '../session/record';
import { createSession, type Session, tokensOf, userFields } from '../session/session';
import { backendOf, type Context, storedSession } from './context';
import type { LoginPlan, LoginRun } from './login-run';
import { revoke } from './revoke';

export type LoginOutcome<U> =
  | { readonly kind: 'stored'; readonly session: Session<U> }
  | { readonly kind: 'challenged'; readonly response: AuthChallengeResponse<U> }
  | { readonly kind: 'unwanted' };

/**
 * Exchanges credentials for a stored session with its user, or for a challenge. Tokens that do not
 * become the session are revoked. `onTokens` runs when the server has accepted the credentials.
 */
export async function exchange<U>(
  context: Context<U>,
  plan: LoginPlan<U>,
  run: LoginRun,
  onTokens: () => void,
): Promise<LoginOutcome<U>> {
  const { platform, store, services, tab } = context;
  const { backend, credentialType } = plan;
  await store.sync();
  const { epoch } = store.record;

  function isWanted(): boolean {
    const loggedOutSince = store.record.epoch !== epoch && isLogout(store.record);
    return tab.login === run && !loggedOutSince;
  }

  async function askServer(): Promise<LoginOutcome<U>> {
    if (!isWanted()) return { kind: 'unwanted' };
    const response = toResponse(await services.call(backend, () => plan.send(run.credentials)));
    if (response.authOutcome === 'error') throw new AuthRejection(response.message);
    if (response.authOutcome === 'challenge') {
      return isWanted() ? { kind: 'challenged', response } : { kind: 'unwanted' };
    }

    const { tokens, user } = response;
    const remember = !!(plan.remember ?? tokens?.rememberMeToken);
    const session = createSession(credentialType, remember, tokens, backend, platform);
    try {
      return isWanted() ? await establish(session, user) : { kind: 'unwanted' };
    } finally {
      if (storedSession(context)?.id !== session.id) await discard(context, session);
    }
  }

  async function establish(bare: Session<U>, given: U | undefined): Promise<LoginOutcome<U>> {
    onTokens();
    const user =
      given === undefined ? await services.loadUser(backend, tokensOf(bare)) : readUser(given);
    await store.sync();
    if (!isWanted()) return { kind: 'unwanted' };

    const session = { ...bare, ...userFields(user, backend) };
    run.stage = 'storing';
    run.timeLimit.cancel();
    tab.storingSessionId = session.id;
    for (const old of await store.replace(session)) void revoke(context, old, 'replaced');
    return { kind: 'stored', session };
  }

  if (!backend.cookie) return askServer();
  // Calls that change a cookie take turns, so that a late renewal cannot overwrite the new one.
  return store.exclusive(() => within(platform, CALL_LIMIT, askServer()));
}

/** Revokes tokens that did not become the session. For a cookie, the caller holds the lock. */
async function discard<U>(context: Context<U>, session: Session<U>): Promise<void> {
  if (!backendOf(context, session).cookie) {
    // Some servers give each login the same token, which a later login may be about to use.
    const laterLogin = Promise.resolve(context.tab.login?.result.promise);
    void laterLogin.then(() => revoke(context, session, 'discarded'));
    return;
  }
  // The server has overwritten the cookie, so a session that lived in it is gone either way.
  const earlier = storedSession(context);
  if (!earlier || earlier.backend === session.backend) await context.store.replace('replaced');
  await revoke(context, session, 'discarded', true);
}

function toResponse<U>(
  reply: AuthenticatorResponse<U> | LifecycleTokens,
): AuthenticatorResponse<U> {
  const response = reply as AuthenticatorResponse<U> | undefined;
  if (response?.authOutcome) return response;
  return { authOutcome: 'success', user: undefined, tokens: reply as LifecycleTokens };
}
