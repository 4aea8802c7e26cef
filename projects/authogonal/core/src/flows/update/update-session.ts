import { advice } from '../../errors/advice';
import { AuthError, configError } from '../../errors/auth-error';
import { admit, verifyTokens } from '../../login/admit';
import type { Context } from '../../login/context';
import { tenantOf } from '../../login/identify';
import type { Login } from '../../login/login';
import { WAIT_LIMIT } from '../../platform/limits';
import type { Clock } from '../../platform/platform';
import { type Session, tokensOf, withTokens } from '../../record/session';
import { reconcile } from '../../screen/reconcile';
import type { Backend } from '../../services/backend';
import { isObject } from '../../services/is-object';
import { isSameJson } from '../../services/plain-copy';
import { readUser } from '../../services/read-user';
import type { SessionUpdate } from '../../services/session-options';
import { isLikeUser, isSomeoneElses } from './check-update';

/** Changes the user or the tokens within the session. Rejects, and changes nothing, on bad input. */
export async function updateSession<U>(
  context: Context<U>,
  update: SessionUpdate<U>,
): Promise<boolean> {
  const { user: given, tokens } = update ?? {};
  const isEmpty = given === undefined && tokens === undefined;
  const hasBadTokens = tokens !== undefined && !isObject(tokens);
  if (isEmpty || hasBadTokens) {
    throw configError(
      'updateSession()',
      advice('takes { user }, { tokens: { accessToken } } or both'),
    );
  }
  const { tab, requests } = context;
  const admitting = checkAndAdmit(context, given, tokens, tab.lastTokenUpdate);
  const updating = admitting.then((login) => verifyAndShow(context, login));
  if (!tokens) return updating;
  // A refusal of the old tokens must not end the session while the new ones are being checked.
  requests.noteWork(updating);
  tab.lastTokenUpdate = Promise.allSettled([tab.lastTokenUpdate, admitting]).then(() => undefined);
  return updating;
}

/** Resolves with the login that has taken the update, if one has. */
async function checkAndAdmit<U>(
  context: Context<U>,
  given: U | undefined,
  tokens: SessionUpdate<U>['tokens'],
  earlierTokens: Promise<void> | undefined,
): Promise<Login<U> | undefined> {
  const { tab, settings, platform } = context;
  if (context.hub.getState().status === 'unknown') await context.restore.run();

  const login = tab.active;
  const session = login?.session;
  if (!session) return undefined;

  const user = given === undefined ? undefined : readUser(given, tokensOf(session), tokens);
  if (user !== undefined && !isLikeUser(user, session)) {
    throw configError('updateSession()', advice('takes the whole user, with its id or sub'));
  }
  if (user !== undefined) tenantOf(settings, user); // It throws where the user names no tenant.
  const calledAt = platform.now();
  const updatedAt = (login.lastUpdateAt = Math.max(calledAt, login.lastUpdateAt + 1));
  const change = (latest: Session<U>): Session<U> => {
    // A later call in another tab has been quicker.
    const isOvertaken = latest.updatedAt !== session.updatedAt && latest.updatedAt! > updatedAt;
    if (tokens && isOvertaken) return latest;
    // The limit is for a clock that has jumped.
    const age = Math.min(platform.now() - calledAt, WAIT_LIMIT);
    const aged = tokens && { ...tokens, ɵage: age };
    const next = withUpdate(latest, { user, tokens: aged }, login.backend, platform);
    return tokens ? { ...next, updatedAt } : next;
  };
  if (await isSomeoneElses(context, login, change(session), user)) {
    throw new AuthError(
      'session-changed',
      advice(
        'updateSession() was given another user, or tokens that may belong to another user. When you pass tokens, also pass the user that they belong to.',
      ) ?? 'updateSession() was given another user.',
    );
  }

  // A part of a set goes on top of earlier calls' tokens. A whole set overtakes them, since their check may hang.
  const isWholeSet = !!tokens?.accessToken && !!tokens.refreshToken;
  if (tokens && !isWholeSet) await earlierTokens;
  const isTaken = await admit(context, login, { source: 'update', user, change });
  return isTaken ? login : undefined;
}

async function verifyAndShow<U>(
  context: Context<U>,
  login: Login<U> | undefined,
): Promise<boolean> {
  if (login?.session?.isUnverified) {
    // In an outage the tokens stay stored and unused, and the next renewal verifies them.
    await context.store
      .exclusive(async (tx) => login.session?.isUnverified && verifyTokens(context, login, tx))
      .catch(() => undefined);
  }
  reconcile(context);
  return !!login;
}

/** The session with the update's tokens, or the very same session where there is nothing to store. */
function withUpdate<U>(
  session: Session<U>,
  { user, tokens }: SessionUpdate<U>,
  backend: Backend<U>,
  clock: Clock,
): Session<U> {
  const held = tokensOf(session);
  if (!tokens) {
    // A back end with no user endpoint keeps the user among its own data, for the next page.
    const { backendData = held.backendData } = backend.ɵadaptTokens?.(held, user) ?? {};
    return isSameJson(backendData, held.backendData) ? session : { ...session, backendData };
  }

  const { accessToken, refreshToken, rememberMeToken } = tokens;
  const keepsAccess = accessToken === undefined && !!(refreshToken ?? rememberMeToken);
  const reply = { ...tokens, accessToken: keepsAccess ? held.accessToken : accessToken! };
  const next = withTokens(session, reply, backend, clock, user);
  return keepsAccess ? { ...next, access: session.access, renewAt: session.renewAt } : next;
}
