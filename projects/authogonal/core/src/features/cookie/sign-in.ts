import { advice } from '../../errors/advice';
import { AuthError } from '../../errors/auth-error';
import { statusOf } from '../../errors/classify';
import { judgeFailure, serverCodeOf } from '../../errors/judge';
import { storedSession } from '../../login/context';
import { endSession } from '../../login/end-session';
import type { WaitWhile } from '../../login/open-requests';
import type { Exchange, SignIn, SignInOutcome, SignInPlan } from '../../login/sign-in';
import { within } from '../../platform/clock';
import { WAIT_LIMIT } from '../../platform/limits';
import { isLogout } from '../../record/record';
import type { Transaction } from '../../record/record-store';
import { callTo, hasNoTokens } from '../../services/backend';
import { LOGIN_CANCELLED } from '../../state/events';
import { type Cookie, oweLogout, sessionIn } from './cookie';
import { doubtInTurn, raiseDoubt } from './doubt';
import { logoutOf } from './logout';
import { UNKNOWN } from './marks';

/**
 * Calls that change a cookie take turns, so that no late reply overwrites the new one. Until the
 * outcome is known, the mark keeps the old session's requests from leaving, in every tab.
 */
export async function signInWithCookie<U>(
  cookie: Cookie<U>,
  plan: SignInPlan<U>,
  signIn: SignIn<U>,
  exchange: Exchange<U>,
): Promise<SignInOutcome<U>> {
  const { context, marks } = cookie;
  const { store, platform, requests } = context;
  /** Whether the app's own call has set the cookie already. */
  const isAnswered = !!plan.authenticator.ɵunrepeatable || plan.credentialType === 'cookie';
  /** The last mark that was not this sign-in's. It is put back if the server refuses. */
  let before = marks.holder;
  let isMarkOurs = (): boolean => false;

  function markUnderWay(maySetCookie: boolean): void {
    if (marks.hasOutlivedBrowser) oweLogout(cookie);
    // A doubt about the session has only copied this sign-in's `remember`.
    const isDoubt = sessionIn(cookie) && marks.holder?.id === UNKNOWN;
    if (!isMarkOurs() && !isDoubt) before = marks.holder;
    marks.markUnknown(!!plan.remember || !maySetCookie);
    isMarkOurs = marks.watch();
  }

  /** If this tab closes before it has the user, the record tells the others that their session is over. */
  async function noteAccepted(tx: Transaction<U>): Promise<void> {
    markUnderWay(true);
    marks.isLogoutOwed = false;
    const session = sessionIn(cookie);
    if (session) await tx.update({ ...session, hasLostCookie: true });
  }

  /** Resolves with nothing if the call is still open when nobody may wait for it any longer. */
  async function sendWhileWanted(tx: Transaction<U>): Promise<SignInOutcome<U> | undefined> {
    const sending = exchange(() => noteAccepted(tx));
    await within(platform, WAIT_LIMIT, sending).catch(() => undefined);
    const givenUp = signIn.result.promise.then(() => undefined);
    const outcome = await (signIn.stage === 'storing' ? sending : Promise.race([sending, givenUp]));
    if (!signIn.tokens) sending.then(() => signIn.tokens && abandon(cookie)).catch(() => undefined);
    return outcome;
  }

  /** The server has not accepted the login. It may still have ended the session, so that stays in doubt. */
  function takeMarkBack(): void {
    const session = sessionIn(cookie);
    if (isMarkOurs()) marks.holder = before;
    if (session) marks.holder = { id: UNKNOWN, remember: before?.remember ?? session.remember };
  }

  async function sendInTurn(tx: Transaction<U>, waitWhile: WaitWhile): Promise<SignInOutcome<U>> {
    markUnderWay(true);
    cookie.isSignInUndisturbed = () => isMarkOurs();
    let isUnused = false;
    try {
      await waitWhile(() => requests.areOpen());
      const outcome = (await sendWhileWanted(tx)) ?? { kind: 'unwanted' };
      const isRecordNew = await signIn.firstRead;
      const isOvertaken = isRecordNew() && sessionIn(cookie)?.loginAt;
      isUnused = isAnswered && outcome.kind === 'unwanted' && !isOvertaken;
      return outcome;
    } finally {
      cookie.isSignInUndisturbed = undefined;
      if (signIn.tokens === 'given' || isUnused) await abandon(cookie);
      else if (!signIn.tokens) takeMarkBack();
    }
  }

  /** A logout's call does not wait for the lock. If one has left since this asked, this goes behind it. */
  async function takeTurn(waitWhile: WaitWhile): Promise<SignInOutcome<U>> {
    const { epoch } = store.record;
    const mustYield = (): boolean =>
      !isAnswered && store.record.epoch !== epoch && store.record.ended === 'user';
    const outcome = await store.exclusive(async (tx) =>
      mustYield() ? undefined : sendInTurn(tx, waitWhile),
    );
    return outcome ?? takeTurn(waitWhile);
  }

  const { signal } = signIn.over;
  signal.addEventListener('abort', () => {
    // Its cookie is logged out once its last call has ended. Until then, no request may count on it.
    if (signal.reason === LOGIN_CANCELLED && (isAnswered || signIn.tokens)) oweLogout(cookie);
  });
  // Two of the app's own calls may have replies that look the same, and set different cookies.
  if (isAnswered) signIn.onJoin = () => doubtInTurn(cookie, !!plan.remember);

  // Also before the lock, since the app's own call may have set the cookie already. But not before
  // the first read, which must still be able to see that the browser was closed.
  if (store.hasRead || store.record.epoch) markUnderWay(isAnswered);
  else void signIn.firstRead.then(() => markUnderWay(isAnswered));
  try {
    return await requests.limitWaits(takeTurn);
  } catch (error) {
    if (signIn.tokens) throw explainRefusedUser(cookie, error);
    await checkAfterFailure(cookie, plan, error);
    throw error;
  }
}

/**
 * A login has set the cookie and has not become the session, so the one that lived there is gone. A
 * logout stays in the record, to cancel other tabs' sign-ins.
 */
async function abandon<U>(cookie: Cookie<U>): Promise<void> {
  const { context } = cookie;
  const sharesCookie = !storedSession(context) || sessionIn(cookie);
  const ending = sharesCookie && !isLogout(context.store.record) && endSession(context, 'replaced');
  raiseDoubt(cookie);
  await ending;
}

/** A login that failed may still have changed the cookie: ended its session, or begun a new one. */
async function checkAfterFailure<U>(
  cookie: Cookie<U>,
  { credentialType }: SignInPlan<U>,
  error: unknown,
): Promise<void> {
  const wasUnreadable = error instanceof AuthError && error.code === 'invalid-reply';
  // This comes first, so that the login's own error is the one that stays.
  if (sessionIn(cookie)) await cookie.context.restore.run();
  else if (wasUnreadable && credentialType !== 'cookie') void logoutOf(cookie, 'discarded').send();
}

const GUEST_CODE = /^$|(not|un).?auth|log.?in|sign.?in/i;

function explainRefusedUser<U>({ context, backend }: Cookie<U>, error: unknown): unknown {
  const verdict = judgeFailure(error, callTo(backend, 'user'), context.settings.classifyError);
  // Some servers answer 403 to a guest too. A code of its own tells the two apart.
  const isAboutAccount = statusOf(error) === 403 && !GUEST_CODE.test(serverCodeOf(error) ?? '');
  if (verdict !== 'rejection' || !hasNoTokens(backend) || isAboutAccount) return error;
  return new AuthError(
    'invalid-config',
    advice(
      'The server accepted the login, but its next reply had no signed-in user: the browser did not keep or send the cookie. Check the SameSite, Secure and Domain attributes of the cookie, and that the API is on the same site as the app.',
    ) ?? 'The browser did not keep or send the cookie.',
  );
}
