import { advice } from '../../errors/advice';
import { AuthError, configError } from '../../errors/auth-error';
import { toOutage } from '../../errors/classify';
import { judgeFailure } from '../../errors/judge';
import { within } from '../../platform/clock';
import { WAIT_LIMIT } from '../../platform/limits';
import { isObject } from '../../services/is-object';
import { areKnownToDiffer, ownerOf } from '../../services/owner';
import { isSameJson } from '../../services/plain-copy';
import { readUser } from '../../services/read-user';
import type { SessionUpdate } from '../../services/session-options';
import { readJwtClaims } from '../../session/jwt';
import type { Transaction } from '../../session/record-store';
import { RENEWAL_TOKENS } from '../../session/renewal-tokens';
import { type Session, tokensOf, withTokens } from '../../session/session';
import { reconcile } from '../changes/reconcile';
import { backendOf, type Context, storedSession } from '../context/context';
import { askForUser, followTokens, setUser } from './user';

/** Changes the user or the tokens within the session. Rejects, and changes nothing, on bad input. */
export async function updateSession<U>(
  context: Context<U>,
  update: SessionUpdate<U>,
): Promise<boolean> {
  const { platform, tab } = context;
  const { user: given, tokens } = update ?? {};
  const isEmpty = given === undefined && tokens === undefined;
  const hasBadTokens = tokens !== undefined && !isObject(tokens);
  if (isEmpty || hasBadTokens) {
    throw configError(
      'updateSession()',
      advice('takes { user }, { tokens: { accessToken } } or both'),
    );
  }
  if (context.hub.getState().status === 'unknown') await context.restore.run();

  const session = tab.activeSession;
  const current = (): Session<U> | undefined =>
    storedSession(context)?.id === session?.id ? storedSession(context) : undefined;
  if (!session || !current()) return false;

  const user = given === undefined ? undefined : readUser(given, tokensOf(session), tokens);
  if (user !== undefined && !isLikeUser(user, session)) {
    throw configError('updateSession()', advice('takes the whole user, with its id or sub'));
  }
  const next = withUpdate(context, session, { user, tokens });
  if (await isSomeoneElses(context, session, next, user)) {
    throw new AuthError(
      'session-changed',
      advice(
        'updateSession() was given another user, or tokens that may be theirs. Give tokens with their user.',
      ) ?? 'updateSession() was given another user.',
    );
  }

  /** A change of the user alone needs no transaction. */
  const apply = async (tx?: Transaction<U>): Promise<boolean> => {
    const latest = current();
    if (!latest) return false;
    if (user !== undefined) setUser(context, latest, user, platform.now());
    const withUser = current(); // Storing the user may have brought news of a logout.
    if (!withUser) return false;
    if (tx) await tx.update(withUpdate(context, withUser, { user, tokens }));
    if (user === undefined) await followTokens(context);
    return true;
  };
  const isApplied = await (next === session ? apply() : applyUnderLock(context, apply));
  reconcile(context);
  return isApplied && !!current();
}

async function applyUnderLock<U>(
  { store, tab }: Context<U>,
  apply: (tx: Transaction<U>) => Promise<boolean>,
): Promise<boolean> {
  let result: Promise<boolean> | undefined;
  const applyOnce = (tx: Transaction<U>): Promise<boolean> => (result ??= apply(tx));
  tab.waitingUpdate = applyOnce;
  try {
    return await store.exclusive(applyOnce);
  } finally {
    if (tab.waitingUpdate === applyOnce) tab.waitingUpdate = undefined;
  }
}

/** Catches what is passed by mistake, such as a whole reply or an unawaited promise, which reads as `{}`. */
function isLikeUser<U>(user: U, session: Session<U>): boolean {
  if (session.owner) return !!ownerOf(user);
  return !isObject(session.user) || (isObject(user) && Object.keys(user).length > 0);
}

/** The session with the update's tokens, or the very same session where there is nothing to store. */
function withUpdate<U>(
  context: Context<U>,
  session: Session<U>,
  { user, tokens }: SessionUpdate<U>,
): Session<U> {
  const backend = backendOf(context, session);
  const held = tokensOf(session);
  if (!tokens) {
    // A back end with no user endpoint keeps the user among its own data, for the next page.
    const { backendData = held.backendData } = backend.ɵadaptTokens?.(held, user) ?? {};
    return isSameJson(backendData, held.backendData) ? session : { ...session, backendData };
  }

  const { accessToken, refreshToken, rememberMeToken } = tokens;
  const keepsAccess = accessToken === undefined && !!(refreshToken ?? rememberMeToken);
  const reply = { ...tokens, accessToken: keepsAccess ? held.accessToken : accessToken! };
  const next = withTokens(session, reply, backend, context.platform, user);
  return keepsAccess ? { ...next, access: session.access, renewAt: session.renewAt } : next;
}

/** An update may come late, from a call that the last session made. */
async function isSomeoneElses<U>(
  context: Context<U>,
  session: Session<U>,
  next: Session<U>,
  user: U | undefined,
): Promise<boolean> {
  const subjectOf = ({ access }: Session<U>): string | undefined => {
    const { sub, id } = readJwtClaims(access?.token ?? '') ?? {};
    return ownerOf({ id: sub ?? id });
  };
  if (areKnownToDiffer(session.owner, ownerOf(user))) return true;
  if (areKnownToDiffer(subjectOf(session), subjectOf(next))) return true;
  // Only the server knows whose an opaque token is. In a page's first session, none can be late.
  const isVouchedFor = !!session.owner && ownerOf(user) === session.owner;
  if (isVouchedFor || !context.tab.hasSeenSessionEnd) return false;
  // Until its user has loaded, there is nobody to compare with.
  if (!session.owner && session.user === undefined) return true;
  if (next.access?.token === session.access?.token) {
    // No server can be asked about a refresh token without spending it.
    const hasOtherTokens = RENEWAL_TOKENS.some(
      (kind) => next[kind]?.token !== session[kind]?.token,
    );
    return hasOtherTokens && !!session.owner;
  }

  try {
    const answer = await within(context.platform, WAIT_LIMIT, askForUser(context, next));
    return areKnownToDiffer(session.owner, ownerOf(answer.user));
  } catch (error) {
    const verdict = judgeFailure(error, { endpoint: 'user' }, context.settings.classifyError);
    if (verdict === 'rejection') return true;
    throw toOutage(error);
  }
}
