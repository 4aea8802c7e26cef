import { within } from '../../platform/clock';
import { WAIT_LIMIT } from '../../platform/limits';
import type { LifecycleTokens } from '../../services/tokens';
import { ruleFor } from '../../record/end-causes';
import { areKnownToDiffer, ownerOf } from '../../record/owner';
import { createSession, tokensOf } from '../../record/session';
import { startSession } from '../../login/end-session';
import { storedSession } from '../../login/context';
import type { Attempt } from '../../operation/attempt';
import { type Cookie, mayHoldUnseenLogin, sessionIn } from './cookie';
import { raiseDoubt } from './doubt';
import { retryInDomain } from './renewal';
import { shareAnswer, type SharedAnswer } from './shared-answer';

interface Found {
  readonly tokens: LifecycleTokens;
  readonly owner?: string;
}

/** With nothing stored, an HttpOnly cookie may still hold a session: only the server can tell. */
export async function discoverSession<U>(cookie: Cookie<U>, attempt: Attempt): Promise<void> {
  const { context, backend } = cookie;
  if (!isWorthAsking(cookie)) return;
  const shared = shareAnswer(context.platform, backend.name);
  try {
    await context.store.exclusive(() => discover(cookie, attempt, shared));
  } finally {
    shared.close();
  }
}

/** A cookie whose session counts as over never signs anyone in again. */
function isWorthAsking<U>(cookie: Cookie<U>): boolean {
  const { context, marks } = cookie;
  if (storedSession(context) || marks.isLogoutOwed) return false;
  const { ended = 'expired' } = context.store.record;
  return mayHoldUnseenLogin(cookie) || ruleFor(ended).looksForCookie;
}

async function discover<U>(
  cookie: Cookie<U>,
  attempt: Attempt,
  shared: SharedAnswer,
): Promise<void> {
  const { context, backend, marks } = cookie;
  if (!isWorthAsking(cookie) || !attempt.isAwaited) return;
  if (shared.isNobody() && !mayHoldUnseenLogin(cookie)) return;
  const isMarkUnchanged = marks.watch();
  const { epoch } = context.store.record;

  /** A login may have had its turn since, and this reply may have set the old cookie again. */
  function takeLate({ tokens, owner }: Found): Promise<void> {
    return context.store.exclusive(async () => {
      const session = sessionIn(cookie);
      const isUnchanged = isMarkUnchanged() && context.store.record.epoch === epoch;
      const wasFoundAgain = session && !session.loginAt && !areKnownToDiffer(session.owner, owner);
      if (isUnchanged) await take(cookie, tokens);
      else if (!wasFoundAgain) raiseDoubt(cookie);
    });
  }

  shared.noteAsking();
  const asking = askServer(cookie);
  let reply: Found | undefined;
  try {
    reply = await within(context.platform, WAIT_LIMIT, asking);
    await take(cookie, reply.tokens);
  } catch (error) {
    if (!reply) asking.then(takeLate).catch(() => undefined);
    attempt.recordFailure(error, 'cookie', backend);
    attempt.requireCertainty();
    shared.noteNobody();
    if (!marks.isLogoutOwed && isMarkUnchanged()) marks.holder = undefined;
  }
}

async function take<U>(cookie: Cookie<U>, reply: LifecycleTokens): Promise<void> {
  const { context, backend, marks } = cookie;
  const { remember = true } = marks.holder ?? {};
  const session = createSession('cookie', remember, reply, backend, context.platform);
  await context.store.sync();
  if (isWorthAsking(cookie)) await startSession(context, session);
  else void context.logouts.add(session, 'discarded')?.send();
}

async function askServer<U>(cookie: Cookie<U>): Promise<Found> {
  const { context, backend } = cookie;
  const none = tokensOf({});
  if (backend.cookie === 'refresh' && backend.refresh) {
    const send = (): Promise<LifecycleTokens> => context.services.renew(backend, 'refresh', none);
    const spend = mayHoldUnseenLogin(cookie) ? () => retryInDomain(cookie, send) : send;
    return { tokens: await context.spending.once(backend.name, spend) };
  }
  const { user } = await context.services.loadUser(backend, none);
  return { tokens: none, owner: ownerOf(user) };
}
