import { AuthRejection } from '../../errors/auth-error';
import { judgeFailure } from '../../errors/judge';
import { loadUser } from '../../login/ask-for-user';
import { type Context, storedSession } from '../../login/context';
import { startSession } from '../../login/end-session';
import { identify } from '../../login/identify';
import { warnOfLifetime } from '../../login/lifetime-check';
import type { SignIn, SignInOutcome, SignInPlan } from '../../login/sign-in';
import { within } from '../../platform/clock';
import { WAIT_LIMIT } from '../../platform/limits';
import { isTenantSwitch } from '../../record/owner';
import { createSession, type Session, tokensOf, withTokens } from '../../record/session';
import { markSpent } from '../../record/spent-mark';
import { stampUser, type UserPart } from '../../record/user-part';
import { callTo, hasUserAtHand } from '../../services/backend';
import { readUser } from '../../services/read-user';
import type { AuthenticatorResponse, AuthSuccessResponse } from '../../services/responses';
import type { LifecycleTokens } from '../../services/tokens';

/** How long a sign-in waits for the end of the session that it replaces, whose reply may clear storage. */
const REPLACED_LIMIT = 1_000;

/**
 * Exchanges credentials for a stored session, or for a challenge. Tokens that do not become the
 * session are revoked.
 */
export async function exchange<U>(
  context: Context<U>,
  plan: SignInPlan<U>,
  signIn: SignIn<U>,
  onAccepted: () => Promise<void> | undefined,
): Promise<SignInOutcome<U>> {
  const { platform, store, services } = context;
  const { backend, credentialType } = plan;
  const isRecordNew = await signIn.firstRead;

  function isWanted(): boolean {
    // Only the person's own logout cancels it. Another tab's idle timeout is about the old session.
    const hasLoggedOutSince = isRecordNew() && store.record.ended === 'user';
    return !signIn.over.signal.aborted && !hasLoggedOutSince;
  }

  async function establish({ tokens, user }: AuthSuccessResponse<U>): Promise<SignInOutcome<U>> {
    warnOfLifetime(context, tokens);
    const remember = !!(plan.remember ?? tokens?.rememberMeToken);
    const given = user === undefined ? undefined : readUser(user, tokens);
    let session = createSession<U>(credentialType, remember, tokens, backend, platform, given);
    signIn.tokens = 'given';
    try {
      if (!isWanted()) return { kind: 'unwanted' };
      await onAccepted();
      session = await withUser(context, plan, session, given);
      if (isWanted()) await store.sync();
      if (!isWanted()) return { kind: 'unwanted' };
      session = { ...continueFrom(context, plan, session), loginAt: platform.now() };
      await storeSession(context, signIn, session);
      return { kind: 'stored', session };
    } finally {
      if (signIn.tokens === 'given') discard(context, session);
    }
  }

  if (!isWanted()) return { kind: 'unwanted' };
  const response = toResponse(
    await services.call({ backend }, () => plan.send(signIn.credentials)),
  );
  switch (response.authOutcome) {
    case 'error':
      throw new AuthRejection(response.message);
    case 'challenge':
      return isWanted() ? { kind: 'challenged', response } : { kind: 'unwanted' };
    default:
      return establish(response);
  }
}

async function storeSession<U>(
  context: Context<U>,
  signIn: SignIn<U>,
  session: Session<U>,
): Promise<void> {
  const { platform, logouts } = context;
  signIn.stage = 'storing';
  signIn.sessionId = session.id;
  signIn.reportsSession = true;
  signIn.timeLimit.cancel();

  const revoking: unknown[] = [];
  const onDisplaced = (old: Session<U>): unknown =>
    revoking.push(logouts.add(old, 'replaced')?.send());
  await startSession(context, session, { onDisplaced });
  // From here on, whoever ends the session revokes it. A logout in this tab may have done so already.
  if (storedSession(context)?.id === session.id || logouts.has(session)) signIn.tokens = 'stored';
  // Others have seen these tokens, and may have renewed them.
  else markSpent(platform.flags, session);
  await within(platform, REPLACED_LIMIT, Promise.all(revoking)).catch(() => undefined);
}

/** A change of tenant keeps `remember`. */
function continueFrom<U>(
  context: Context<U>,
  plan: SignInPlan<U>,
  session: Session<U>,
): Session<U> {
  const earlier = storedSession(context);
  const keepsRemember = earlier?.remember && isTenantSwitch(earlier, session);
  if (keepsRemember) return { ...session, remember: true };
  return plan.carryOver?.(session) ?? session;
}

/** The session with its user. It stays without one only where the sign-in could not be repeated. */
async function withUser<U>(
  context: Context<U>,
  { backend, authenticator }: SignInPlan<U>,
  session: Session<U>,
  given: U | undefined,
): Promise<Session<U>> {
  const { platform, settings } = context;
  const now = platform.now();
  const stamp = (user: U): UserPart<U> =>
    stampUser(user, identify(context, user, session), session, now, platform);
  if (given !== undefined) return { ...session, ...stamp(given) };

  try {
    const { user, tokens } = await within(
      platform,
      WAIT_LIMIT,
      loadUser(context, backend, session),
    );
    const latest = tokens ? withTokens(session, tokens, backend, platform) : session;
    return { ...latest, ...stamp(user) };
  } catch (error) {
    const verdict = judgeFailure(error, callTo(backend, 'user'), settings.classifyError);
    const mayLoadLater = verdict !== 'rejection' && !hasUserAtHand(backend, tokensOf(session));
    if (authenticator.ɵunrepeatable && mayLoadLater) return session;
    throw error;
  }
}

/** Revokes tokens that did not become the session. */
function discard<U>({ tab, logouts }: Context<U>, session: Session<U>): void {
  // Some servers give each login the same token, which a later one may be about to use.
  const laterSignIn = Promise.resolve(tab.signIn?.result.promise);
  void laterSignIn.then(() => logouts.add(session, 'discarded')?.send());
}

function toResponse<U>(
  reply: AuthenticatorResponse<U> | LifecycleTokens,
): AuthenticatorResponse<U> {
  const response = reply as AuthenticatorResponse<U> | undefined;
  if (response?.authOutcome) return response;
  return { authOutcome: 'success', user: undefined, tokens: reply as LifecycleTokens };
}
