import { AuthError } from '../errors/auth-error';
import { type Asked, judgeReply } from '../errors/judge';
import { readServerCode } from '../errors/signals';
import { type Backend, callTo, hasUserAtHand } from './backend';
import { type Eventual, toPromise } from './eventual';
import { readUser } from './read-user';
import type { LifecycleTokens } from './tokens';

/** What the requests that a service makes are sent with. */
export interface ServiceCall<U> {
  readonly backend: Backend<U>;
  readonly tokens?: LifecycleTokens;
  readonly keepalive?: boolean;
}

export interface LoadedUser<U> {
  readonly user: U;
  /** New tokens that came with the user. */
  readonly tokens?: LifecycleTokens;
  /** A user that no server was asked for proves nothing about the session. */
  readonly isFromServer: boolean;
}

type KnownUser<U> = (backend: Backend<U>) => U | undefined;

/** Calls the app's services, and knows when one is on the stack: its requests must never wait. */
export interface ServiceCaller<U> {
  active(): ServiceCall<U> | undefined;
  call<T>(call: ServiceCall<U>, invoke: () => Eventual<T>): Promise<T>;
  loadUser(backend: Backend<U>, tokens: LifecycleTokens): Promise<LoadedUser<U>>;
  /** Lets `known` answer for `loadUser`, whenever it gives a user. It has that user from a server render. */
  answerFrom(known: KnownUser<U>): void;
  /** Trades a token for new ones. */
  renew(
    backend: Backend<U>,
    kind: 'refresh' | 'rememberMe',
    tokens: LifecycleTokens,
  ): Promise<LifecycleTokens>;
}

/** `onCall` is called as each call leaves, and what it returns as that call ends. */
export function createServiceCaller<U>(onCall?: () => (() => void) | undefined): ServiceCaller<U> {
  let active: ServiceCall<U> | undefined;
  let knownUser: KnownUser<U> | undefined;

  function call<T>(details: ServiceCall<U>, invoke: () => Eventual<T>): Promise<T> {
    const outer = active;
    active = details;
    const result = toPromise(invoke);
    active = outer;
    const onEnd = onCall?.();
    if (onEnd) result.then(onEnd, onEnd);
    return result;
  }

  async function loadUser(backend: Backend<U>, tokens: LifecycleTokens): Promise<LoadedUser<U>> {
    const known = knownUser?.(backend);
    if (known !== undefined) return { user: known, isFromServer: true };
    const { ɵloadUserAndTokens: loadBoth } = backend;
    if (loadBoth) {
      const both = await call({ backend, tokens }, () => loadBoth(tokens));
      return { ...both, user: readUser(both.user, tokens, both.tokens), isFromServer: true };
    }
    const loading = call({ backend, tokens }, () => backend.loadUser(tokens));
    const isLocal = (await isSettled(loading)) || hasUserAtHand(backend, tokens);
    const reply = await loading;
    if (!hasId(reply)) rejectIfNo(reply, callTo(backend, 'user'));
    return { user: readUser(reply, tokens), isFromServer: !isLocal };
  }

  return {
    active: () => active,
    call,
    loadUser,
    answerFrom: (known) => void (knownUser = known),
    async renew(backend, kind, tokens): Promise<LifecycleTokens> {
      const reply = await call({ backend }, () => backend[kind]!(tokens));
      if (!reply?.accessToken) rejectIfNo(reply, callTo(backend, 'refresh'));
      return reply;
    },
  };
}

/** A user may have fields of their own that look like a refusal. */
function hasId(reply: unknown): boolean {
  const { id, sub } = (reply ?? {}) as Record<string, unknown>;
  return (id ?? sub ?? null) !== null;
}

/** A service that hands on its server's 2xx body may be handing on a refusal. */
function rejectIfNo(body: unknown, asked: Asked): void {
  if (judgeReply({ status: 200, body }, asked) === 'rejection') {
    const error = new AuthError('invalid-reply', `The ${asked.endpoint} reply is a refusal.`);
    throw Object.assign(error, { ɵverdict: 'rejection', serverCode: readServerCode(body) });
  }
}

/** Whether a service answered at once, as one does that only decodes the token. */
async function isSettled(result: Promise<unknown>): Promise<boolean> {
  const pending = {};
  return (await Promise.race([result, Promise.resolve(pending)])) !== pending;
}
