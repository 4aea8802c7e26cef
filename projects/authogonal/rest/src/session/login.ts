import {
  type AuthChallenge,
  type AuthChallengeResponse,
  createChallengeResponse,
  createErrorResponse,
  type AuthErrorResponse,
  type LifecycleTokens,
  type PasswordCredentials,
  ɵisObject as isObject,
} from 'authogonal/core';
import { type Call, type Client, failureOf, type Reply } from '../calls/client';
import type { RestChallenge, RestReply } from '../config/options';
import { runOption } from '../config/run-option';
import { fieldsOf } from '../replies/fields';
import { readRefusal, saysNo } from '../replies/refusal';
import { withoutSecrets } from '../replies/without-secrets';

type Outcome = LifecycleTokens | AuthErrorResponse | AuthChallengeResponse<never>;

/** A long value with no spaces in a challenge may be the server's ticket. */
const TICKET = /^\S{16,}$/;

export async function logIn(
  call: Pick<Call<Required<PasswordCredentials>>, 'endpoint' | 'onRedirect'>,
  challenge: RestChallenge | undefined,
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

  const defaultBody = { username: userId, password, remember };
  const reply = await client.send({ ...call, option: 'login', input, defaultBody });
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
