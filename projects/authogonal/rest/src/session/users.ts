import {
  AuthRejection,
  type LifecycleTokens,
  ɵisObject as isObject,
  ɵreadJwtClaims as readJwtClaims,
} from 'authogonal/core';
import type { Client } from '../calls/client';
import type { RestBackendOptions, RestUserSource } from '../config/options';
import { runOption } from '../config/run-option';
import { invalidReply } from '../replies/body';
import { fieldsIn, fieldsOf } from '../replies/fields';
import { saysNo } from '../replies/refusal';
import { withoutSecrets } from '../replies/without-secrets';

export interface Users<U> {
  /** What to store of a token reply as `backendData`, so that its user survives a reload. */
  keep(body: unknown, tokens: LifecycleTokens, isLogin: boolean): unknown;
  load(tokens: LifecycleTokens): Promise<U>;
}

/** Fields that describe the reply or its tokens, and so say nothing about a person. */
const ENVELOPE = /token|expir|^(exp|ttl|scope|success|ok|status|statuscode|code|message)$/;

export function createUsers<U>(
  { user = {}, cookie }: RestBackendOptions<U>,
  client: Client,
): Users<U> {
  const source: RestUserSource<U> = typeof user === 'string' ? { url: user } : user;
  const { read } = source;
  const shape = (raw: unknown): unknown =>
    read && raw ? runOption('user.read', () => read(raw as Record<string, unknown>)) : raw;

  if ('url' in source) {
    return {
      keep: () => undefined,
      async load(tokens): Promise<U> {
        const { accessToken } = tokens;
        const call = { endpoint: source, input: tokens, session: tokens, accessToken };
        const { body } = await client.expectSuccess({ option: 'user', ...call });
        if (typeof body === 'string' && !read)
          throw invalidReply('is text, not a user: map it in user.read');
        const found = shape(body) ?? null;
        // Many such servers say "nobody" with status 200.
        const nobody = !found || (typeof found === 'object' && !Object.keys(found).length);
        if (cookie === 'session' && (nobody || saysNo(body))) throw new AuthRejection();
        return withoutSecrets(found as U, tokens);
      },
    };
  }

  const { from } = source;
  return {
    keep(body, tokens, isLogin): unknown {
      if (from === 'claims') return undefined;
      const named = fieldsOf(body).find(
        ({ role, stem, value }) => !role && stem === 'user' && isObject(value),
      );
      // `read` gets what the app asked for. A renewal that names no user leaves the stored one.
      if (from === 'reply' && read)
        return isLogin || named ? withoutSecrets(body, tokens) : undefined;
      if (named) return withoutSecrets(named.value, tokens);
      const useRest = isLogin && (from === 'reply' || !readJwtClaims(tokens.accessToken));
      return useRest ? restOf(withoutSecrets(body, tokens)) : undefined;
    },
    async load(tokens): Promise<U> {
      const claims = from === 'reply' ? undefined : readJwtClaims(tokens.accessToken);
      const found = shape(tokens.backendData ?? claims);
      if (found) return withoutSecrets(found as U, tokens);
      throw invalidReply(
        `has no user${from === 'reply' ? '' : ', nor a JWT with claims'}: give a URL as the user option`,
      );
    },
  };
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
