import {
  type LifecycleTokens,
  ɵadvice as advice,
  ɵisObject as isObject,
  ɵreadJwtClaims as readJwtClaims,
} from 'authogonal/core';
import type { RestBackendOptions } from '../config/options';
import { runOption } from '../config/run-option';
import { invalidReply } from '../replies/body';
import { fieldsIn, fieldsOf } from '../replies/fields';
import { withoutSecrets } from '../replies/without-secrets';

// With no user endpoint, the user comes from the token's claims, or is stored as `backendData`.

/** Fields that describe the reply or its tokens, and so say nothing about a person. */
const ENVELOPE = /token|expir|^(exp|ttl|scope|success|ok|status|statuscode|code|message)$/;
/** Marks a stored user whom the app gave, and who therefore must not go through `read`. */
const GIVEN = 'authogonal:user';

interface Source {
  readonly url?: string;
  readonly from?: 'reply' | 'claims';
  readonly read?: (source: Readonly<Record<string, unknown>>) => unknown;
}

function sourceOf<U>({ user = {} }: RestBackendOptions<U>): Source {
  return typeof user === 'string' ? { url: user } : user;
}

/** What to store of a token reply as `backendData`, so that its user survives a reload. */
export function userToStore<U>(
  options: RestBackendOptions<U>,
  body: unknown,
  tokens: LifecycleTokens,
  isLogin: boolean,
): unknown {
  const { url, from, read } = sourceOf(options);
  if (url || from === 'claims') return undefined;
  const named = fieldsOf(body).find(
    ({ role, stem, value }) => !role && stem === 'user' && isObject(value),
  );
  // `read` gets what the app asked for. A renewal that names no user leaves the stored one.
  if (from === 'reply' && read) return isLogin || named ? withoutSecrets(body, tokens) : undefined;
  if (named) return withoutSecrets(named.value, tokens);
  const useRest = isLogin && (from === 'reply' || !readJwtClaims(tokens.accessToken));
  return useRest ? restOf(withoutSecrets(body, tokens)) : undefined;
}

/** Stores a user whom the app gave with the tokens, where nothing else could tell after a reload. */
export function withGivenUser<U>(
  options: RestBackendOptions<U>,
  tokens: LifecycleTokens,
  user: unknown,
): LifecycleTokens {
  const { url, from, read } = sourceOf(options);
  if (!user || !isObject(tokens) || url || from === 'claims') return tokens;
  const safe = withoutSecrets(user, tokens);
  return { ...tokens, backendData: read ? { [GIVEN]: safe } : safe };
}

export function userAtHand<U>(options: RestBackendOptions<U>, tokens: LifecycleTokens): U {
  const { from, read } = sourceOf(options);
  const claims = from === 'reply' ? undefined : readJwtClaims(tokens.accessToken);
  const raw = (tokens.backendData ?? claims) as Record<string, unknown> | undefined;
  const found = raw?.[GIVEN] ?? (read && raw ? runOption('user.read', () => read(raw)) : raw);
  if (found) return withoutSecrets(found as U, tokens);
  throw invalidReply(
    `has no user${from === 'reply' ? '' : ', nor a JWT with claims'}`,
    advice(': give a URL as the user option'),
  );
}

/** A reply that is itself the user, perhaps under `data`. */
function restOf(body: unknown): unknown {
  const fields = fieldsIn(body).filter(
    ({ role, stem }) => !ENVELOPE.test(stem) && !(role && !stem),
  );
  const [first] = fields;
  if (fields.length === 1 && isObject(first?.value)) return restOf(first.value);
  return first && Object.fromEntries(fields.map(({ path, value }) => [path, value]));
}
