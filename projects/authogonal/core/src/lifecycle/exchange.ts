import { AuthError, AuthRejection } from '../errors/auth-error';
import { judgeFailure } from '../errors/judge';
import { within } from '../platform/clock';
import { CALL_LIMIT, WAIT_LIMIT } from '../platform/limits';
import { type Backend, hasUserAtHand } from '../services/backend';
import { readUser } from '../services/read-user';
import type {
  AuthChallengeResponse,
  AuthenticatorResponse,
  AuthSuccessResponse,
} from '../services/responses';
import type { LifecycleTokens } from '../services/tokens';
import { isLogout } from '../session/record';
import {
  cookieSession,
  createSession,
  type Session,
  tokensOf,
  withTokens,
} from '../session/session';
import { stampUser } from '../session/user-part';
import { backendOf, type Context, storedSession } from './context';
import type { LoginPlan, LoginRun } from './login-run';
import { markSpent } from './logout-marks';
import { markCookieLost } from './lost-cookie';
import { revoke } from './revoke';

export type LoginOutcome<U> =
  | { readonly kind: 'stored'; readonly session: Session<U> }
  | { readonly kind: 'challenged'; readonly response: AuthChallengeResponse<U> }
  | { readonly kind: 'unwanted' };

/** How long a login waits for the end of the session that it replaces, whose reply may clear storage. */
const REPLACED_LIMIT = 1_000;

/**
 * Exchanges credentials for a stored session, or for a challenge. Tokens that do not become the
 * session are revoked. `onTokens` runs when the server has accepted the credentials.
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
    const response = toResponse(await services.call({ backend }, () => plan.send(run.credentials)));
    switch (response.authOutcome) {
      case 'error':
        throw new AuthRejection(response.message);
      case 'challenge':
        return isWanted() ? { kind: 'challenged', response } : { kind: 'unwanted' };
      default:
        return establish(response);
    }
  }

  async function establish({ tokens, user }: AuthSuccessResponse<U>): Promise<LoginOutcome<U>> {
    const remember = !!(plan.remember ?? tokens?.rememberMeToken);
    const given = user === undefined ? undefined : readUser(user, tokens);
    let session = createSession(credentialType, remember, tokens, backend, platform, given);
    let isStored = false;
    try {
      if (!isWanted()) return { kind: 'unwanted' };
      onTokens();
      if (backend.cookie) await markCookieLost(context, session);
      session = await withUser(context, plan, session, given);
      await store.sync();
      if (!isWanted()) return { kind: 'unwanted' };
      session = tab.reauthentication?.carryOver(session) ?? session;
      const replaced = await storeSession(context, run, session);
      // From here on, whoever ends the session revokes it.
      isStored = storedSession(context)?.id === session.id;
      // Others have seen these tokens, and may have renewed them.
      if (!isStored) markSpent(platform.flags, session);
      await revokeReplaced(context, backend, replaced);
      return { kind: 'stored', session };
    } finally {
      if (!isStored) await discard(context, session);
    }
  }

  if (!backend.cookie) return askServer();
  try {
    // Calls that change a cookie take turns, so that a late renewal cannot overwrite the new one.
    return await store.exclusive(() => within(platform, CALL_LIMIT, askServer()));
  } catch (error) {
    if (run.stage === 'sending') await settleCookie(context, plan, error);
    throw error;
  }
}

/** The session with its user. It stays without one only where the login could not be repeated. */
async function withUser<U>(
  context: Context<U>,
  { backend, isUnrepeatable }: LoginPlan<U>,
  session: Session<U>,
  given: U | undefined,
): Promise<Session<U>> {
  const { platform, services, settings } = context;
  const now = platform.now();
  if (given !== undefined) return { ...session, ...stampUser(given, session, now, platform) };

  try {
    const loading = services.loadUser(backend, tokensOf(session));
    const { user, tokens } = await (isUnrepeatable
      ? within(platform, WAIT_LIMIT, loading)
      : loading);
    const latest = tokens ? withTokens(session, tokens, backend, platform) : session;
    return { ...latest, ...stampUser(user, session, now, platform) };
  } catch (error) {
    const cookie = backend.cookie === 'session';
    if (judgeFailure(error, { endpoint: 'user', cookie }, settings.classifyError) === 'rejection') {
      throw explainRefusedUser(error, cookie);
    }
    if (isUnrepeatable && !hasUserAtHand(backend, tokensOf(session))) return session;
    throw error;
  }
}

/** The server took the credentials a moment ago, so they are to blame only where it says so. */
function explainRefusedUser(error: unknown, hasCookie: boolean): unknown {
  const isNobody = error instanceof AuthError && error.code === 'invalid-reply';
  if (!hasCookie) return isNobody ? new AuthError(error.code, error.message) : error;
  return new AuthError(
    'invalid-config',
    'The server accepted the login, but then knew no user: the browser did not keep or send the cookie. Check its SameSite, Secure and Domain, and that the API is on the same site.',
  );
}

/** Resolves with the sessions that it replaced. */
function storeSession<U>(
  context: Context<U>,
  run: LoginRun,
  session: Session<U>,
): Promise<Session<U>[]> {
  run.stage = 'storing';
  run.sessionId = session.id;
  run.timeLimit.cancel();
  context.tab.storingSessionId = session.id;
  return context.store.replace(session);
}

async function revokeReplaced<U>(
  context: Context<U>,
  { cookie, name }: Backend<U>,
  replaced: Session<U>[],
): Promise<void> {
  // A call about a session whose cookie is overwritten could only end a later one.
  const reachable = replaced.filter((old) => !cookie || old.backend !== name);
  const revoking = Promise.all(reachable.map((old) => revoke(context, old, 'replaced')));
  // With a cookie, this tab holds the lock that revoking may need.
  if (cookie) return;
  await within(context.platform, REPLACED_LIMIT, revoking).catch(() => undefined);
}

/** Revokes tokens that did not become the session. */
async function discard<U>(context: Context<U>, session: Session<U>): Promise<void> {
  const earlier = storedSession(context);
  const sharesCookie = !earlier || earlier.backend === session.backend;
  const hasTakenCookie = !!backendOf(context, session).cookie && sharesCookie;
  // A session that lived in that cookie is gone. A logout stays on record, for logins that wait.
  if (hasTakenCookie && !isLogout(context.store.record)) await context.store.replace('replaced');
  // Some servers give each login the same token, which a later login may be about to use.
  const laterLogin = Promise.resolve(context.tab.login?.result.promise);
  void laterLogin.then(() => revoke(context, session, 'discarded'));
}

/** A login that failed may still have changed the cookie: ended its session, or begun a new one. */
async function settleCookie<U>(
  context: Context<U>,
  plan: LoginPlan<U>,
  error: unknown,
): Promise<void> {
  const { backend, credentialType } = plan;
  const wasUnreadable = error instanceof AuthError && error.code === 'invalid-reply';
  if (storedSession(context)?.backend === backend.name) {
    await context.restore.run(); // First, so that the login's own error is the one that stays.
  } else if (wasUnreadable && credentialType !== 'cookie') {
    void revoke(context, cookieSession(backend, context.platform), 'discarded');
  }
}

function toResponse<U>(
  reply: AuthenticatorResponse<U> | LifecycleTokens,
): AuthenticatorResponse<U> {
  const response = reply as AuthenticatorResponse<U> | undefined;
  if (response?.authOutcome) return response;
  return { authOutcome: 'success', user: undefined, tokens: reply as LifecycleTokens };
}
