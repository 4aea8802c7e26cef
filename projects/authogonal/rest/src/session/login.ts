import {
  type AuthChallenge,
  AuthError,
  type AuthChallengeResponse,
  createChallengeResponse,
  createErrorResponse,
  type AuthErrorResponse,
  type LifecycleTokens,
  type PasswordCredentials,
  ɵisObject as isObject,
} from 'authogonal/core';
import { answered, type Client, failureOf, type Reply } from '../calls/client';
import type { RestBackendOptions, RestChallenge, RestReply } from '../config/options';
import { runOption } from '../config/run-option';
import { fieldsOf } from '../replies/fields';
import { readRefusal, saysNo } from '../replies/refusal';
import { withoutSecrets } from '../replies/without-secrets';

type Outcome = LifecycleTokens | AuthErrorResponse | AuthChallengeResponse<never>;

/** A long value with no spaces in a challenge may be the server's ticket. */
const TICKET = /^\S{16,}$/;

export async function logIn(
  { login, logout, challenge, cookie }: Omit<RestBackendOptions, 'user'>,
  client: Client,
  toTokens: (reply: Reply) => LifecycleTokens,
  { userId, password, remember = false }: PasswordCredentials,
): Promise<Outcome> {
  const input = { userId, password, remember };
  const secrets = [password];
  const asksForMore = (reply: Reply): boolean =>
    !!runOption('challenge.when', () => challenge?.when(toRestReply(reply)));

  function conclude(reply: Reply): Outcome {
    if (reply.ok && !saysNo(reply.body)) return toTokens(reply);
    const words = readRefusal(reply.body, secrets);
    if (reply.ok) return createErrorResponse(words);
    // The core shows these words only where it takes the status for a refusal.
    throw failureOf(reply, 'invalid-credentials', words);
  }

  function ask(step: RestChallenge, asking: Reply): Outcome {
    let reply = toRestReply(asking);
    return createChallengeResponse(describe(step, reply), async (answer) => {
      secrets.push(answer, ...ticketsIn(reply));
      const next = await client.send({
        option: 'challenge',
        endpoint: step,
        input: { ...input, answer, reply },
        defaultBody: { code: answer },
      });
      if (!asksForMore(next)) return conclude(next);
      if (next.ok && !saysNo(next.body)) return ask(step, next);
      // A wrong answer, perhaps with a new ticket for the next try.
      reply = toRestReply({ ...next, body: { ...reply.body, ...toRestReply(next).body } });
      secrets.push(...ticketsIn(reply));
      return conclude(next);
    });
  }

  /**
   * While a cookie session lives, as after a logout made offline, some servers redirect a login
   * without reading it. Taking that for a success would sign anyone in as the last user.
   */
  async function endEarlierSession(): Promise<void> {
    const session = { accessToken: '' };
    const reply = await client.send({
      option: 'logout',
      endpoint: logout!,
      input: session,
      session,
      defaultBody: {},
    });
    if (!reply.ok && reply.status !== 401)
      throw new AuthError('unavailable', answered('logout', reply));
  }

  const reply = await client.send({
    option: 'login',
    endpoint: login!,
    input,
    defaultBody: { username: userId, password, remember },
    onRedirect: cookie === 'session' && logout ? endEarlierSession : undefined,
  });
  return challenge && asksForMore(reply) ? ask(challenge, reply) : conclude(reply);
}

function toRestReply({ status, headers, body }: Reply): RestReply {
  return { status, headers, body: isObject(body) ? body : {} };
}

function ticketsIn({ body }: RestReply): string[] {
  return fieldsOf(body).flatMap(({ value }) =>
    typeof value === 'string' && TICKET.test(value) ? value : [],
  );
}

function describe({ type = 'totp', details }: RestChallenge, reply: RestReply): AuthChallenge {
  return {
    type: typeof type === 'string' ? type : runOption('challenge.type', () => type(reply)),
    ...(details && {
      details: withoutSecrets(
        runOption('challenge.details', () => details(reply)),
        {},
      ),
    }),
  };
}
