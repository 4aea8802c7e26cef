import {
  type AuthChallenge,
  type AuthChallengeResponse,
  type AuthenticatorResponse,
  createChallengeResponse,
  type LifecycleTokens,
  type PasswordCredentials,
  ɵisObject as isObject,
} from 'authogonal/core';
import type { Client } from '../calls/client';
import type { RestChallenge, RestReply } from '../config/options';
import { runOption } from '../config/run-option';
import { fieldsOf } from '../replies/fields';
import { isAccepted, type Reply } from '../replies/reply';
import { withoutSecrets } from '../replies/without-secrets';
import type { Attempt } from './cookie-login';

/** The login that a challenge continues. */
interface Login<U> {
  readonly client: Client;
  readonly input: Required<PasswordCredentials>;
  /** Sends an answer as a password is sent, so that an earlier session cannot pass for its success. */
  attempt(send: () => Promise<Reply>): Promise<Attempt<U>>;
  /** Ends it with an answer's outcome. `secrets` are the answers and tickets so far. */
  conclude(attempt: Attempt<U>, secrets: string[]): LifecycleTokens | AuthenticatorResponse<U>;
}

/** A long value with no spaces in a challenge may be the server's ticket. */
const TICKET = /^\S{16,}$/;

export function asksForMore(challenge: RestChallenge | undefined, reply: Reply): boolean {
  return !!runOption('challenge.when', () => challenge?.when(toRestReply(reply)));
}

/** Turns the reply that asks for a second factor into a challenge, which holds the server's ticket. */
export function askForMore<U>(
  step: RestChallenge,
  asking: Reply,
  login: Login<U>,
  secrets: string[] = [],
): AuthChallengeResponse<U> {
  let reply = toRestReply(asking);
  return createChallengeResponse<U>(describe(step, reply), async (answer) => {
    secrets.push(answer, ...ticketsIn(reply));
    const attempt = await login.attempt(() =>
      login.client.send({
        option: 'challenge',
        endpoint: step,
        input: { ...login.input, answer, reply },
        defaultBody: { code: answer },
      }),
    );
    const next = attempt.reply;
    if (!asksForMore(step, next)) return login.conclude(attempt, secrets);
    if (isAccepted(next, { endpoint: 'login' })) return askForMore(step, next, login, secrets);
    // A wrong answer, perhaps with a new ticket for the next try.
    reply = toRestReply({ ...next, body: { ...reply.body, ...toRestReply(next).body } });
    secrets.push(...ticketsIn(reply));
    return login.conclude(attempt, secrets);
  });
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
