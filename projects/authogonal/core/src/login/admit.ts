import { newId, within } from '../platform/clock';
import { WAIT_LIMIT } from '../platform/limits';
import { accessPartOf } from '../record/access-part';
import { areOtherTenants, compareOwners, compareSubjects } from '../record/owner';
import type { Transaction } from '../record/record-store';
import { hasSameTokens, type Session, tokensOf } from '../record/session';
import { stampUser, type UserPart } from '../record/user-part';
import { hasNoTokens, hasUserAtHand } from '../services/backend';
import { isSameJson } from '../services/plain-copy';
import { askForUser, asVerified, type News } from './ask-for-user';
import { type Context, findDoubt, storedSession } from './context';
import { decideAdmission } from './decide-admission';
import { startSession } from './end-session';
import { identify, identityOf } from './identify';
import type { Login } from './login';

/**
 * The one way in for a login's new tokens or new user, in every tab. Resolves with whether they
 * serve a session now. It takes the lock if it needs to, so the lock's holder passes its transaction.
 */
export async function admit<U>(
  context: Context<U>,
  login: Login<U>,
  news: News<U>,
  tx?: Transaction<U>,
): Promise<boolean> {
  const { platform, settings, store } = context;
  const { source, user, asked } = news;
  const { session, backend } = login;
  if (!session) return false;

  const next = news.change(session);
  const known = identityOf(context, session);
  const identity = user === undefined ? undefined : identify(context, user, next);
  const { userStamp = 0 } = session;
  const isOvertaken = !!asked && userStamp !== asked.userStamp && userStamp >= asked.at;
  const admission = decideAdmission({
    source,
    subject: compareSubjects(session.access?.token, next.access?.token),
    user: identity && compareOwners(known.owner, identity.owner),
    isOtherTenant: !!identity && areOtherTenants(known, identity),
    hasTenants: !!settings.tenant,
    mayChangeHands: !!backend.cookie && !!session.owner,
    hasTokens: !hasNoTokens(backend),
    isOvertaken,
  });

  if (admission === 'ignore') return false;
  if (admission === 'ask-again') {
    const answer = await within(platform, WAIT_LIMIT, askForUser(context, login, session));
    return admit(context, login, answer, tx);
  }
  // An answer that comes during a doubt may be about anybody.
  const maySwitch = admission === 'start-another' || (!!asked && !!findDoubt(context, login));
  const needsLock = maySwitch || (next !== session && source !== 'sliding');
  if (needsLock && !tx) return admitInTurn(context, login, news, maySwitch);

  const isUserNew = identity && (!isOvertaken || maySwitch || session.user === undefined);
  const time = admission === 'join' && asked ? asked.at : platform.now();
  const userPart = isUserNew ? stampUser(user!, identity, session, time, platform) : undefined;
  if (identity && asked) login.answers++;

  if (admission === 'start-another') {
    // Nothing is revoked, since the tokens live on.
    const ids = { id: newId(platform), firstId: session.firstId ?? session.id };
    const another = { ...next, ...(userPart ?? withNobody(session, next)), ...ids };
    await startSession(context, { ...another, isUnverified: undefined }, { isSwitch: true });
    return hasSameTokens(storedSession(context), another);
  }

  if (source === 'sliding') store.setPart(accessPartOf(next));
  else if (next === session) storeUser(context, session, userPart);
  else {
    const isUnverified = admission === 'verify-first' || next.isUnverified;
    await tx!.update({ ...next, ...userPart, isUnverified });
    // A user who is read from claims or from a reply changes with the tokens.
    const isUserOutdated =
      source !== 'check' && !identity && hasUserAtHand(backend, tokensOf(next));
    if (isUserOutdated && login.session) return verifyTokens(context, login, tx!);
  }
  return !!login.session;
}

/** Loads the user of a login's new tokens. They then serve this session, or a new one. */
export async function verifyTokens<U>(
  context: Context<U>,
  login: Login<U>,
  tx: Transaction<U>,
): Promise<boolean> {
  const session = login.session!;
  const asking = within(context.platform, WAIT_LIMIT, askForUser(context, login, session));
  const news = await asking.catch((error: unknown): News<U> => {
    if (!hasUserAtHand(login.backend, tokensOf(session))) throw error;
    // New tokens that name no user leave the last one.
    return { source: 'check', change: (latest) => asVerified(latest, session) };
  });
  return admit(context, login, news, tx);
}

/** During a switch, requests wait, since the server has switched already. */
async function admitInTurn<U>(
  context: Context<U>,
  login: Login<U>,
  news: News<U>,
  maySwitch: boolean,
): Promise<boolean> {
  const { tab, store } = context;
  let admitting: Promise<boolean> | undefined;
  const admitOnce = (tx: Transaction<U>): Promise<boolean> =>
    (admitting ??= admit(context, login, news, tx));

  const turn: Promise<boolean> = store.exclusive(async (tx) => {
    try {
      if (maySwitch && login.session) await findDoubt(context, login)?.settle(tx);
      return await admitOnce(tx);
    } finally {
      if (tab.switching === turn) tab.switching = undefined;
      if (login.waitingUpdate === admitOnce) login.waitingUpdate = undefined;
    }
  });
  if (maySwitch) tab.switching = turn;
  if (news.source === 'update') login.waitingUpdate = admitOnce;
  return turn;
}

function storeUser<U>(context: Context<U>, session: Session<U>, part?: UserPart<U>): void {
  if (!part) return;
  context.store.setPart(part);
  const isIdentityNew = part.owner !== session.owner || part.tenant !== session.tenant;
  if (context.settings.instantStart || isIdentityNew) void context.store.save();
}

/** Another user's tokens take nothing of this session's user with them. */
function withNobody<U>(session: Session<U>, next: Session<U>): Partial<Session<U>> {
  const isDataNew = !isSameJson(next.backendData, session.backendData);
  const backendData = isDataNew ? next.backendData : undefined;
  return { user: undefined, owner: undefined, tenant: undefined, backendData };
}
