import { AuthError, type LifecycleTokens } from 'authogonal/core';
import type { Client } from '../calls/client';
import type { RestBackendOptions } from '../config/options';
import { failureOf, judge, judged, type Reply } from '../replies/reply';
import { tokensIn } from './tokens';

/** Spends the session's refresh or remember-me token, or its cookie, at the endpoint of that name. */
export async function renew<U>(
  option: 'refresh' | 'rememberMe',
  session: LifecycleTokens,
  options: RestBackendOptions<U>,
  client: Client,
): Promise<LifecycleTokens> {
  const token = session[`${option}Token`] ?? '';
  const call = { option, endpoint: options[option]!, input: { token }, session };
  const carrier = carrierOf(option, token, options);
  return readRenewal(option, await client.send({ ...call, ...carrier }), options);
}

function carrierOf<U>(
  option: 'refresh' | 'rememberMe',
  token: string,
  options: RestBackendOptions<U>,
): { defaultBody?: object; accessToken?: string } {
  if (option === 'rememberMe') return { defaultBody: { rememberMeToken: token } };
  if (options.renewWith === 'accessToken') return { accessToken: token };
  return { defaultBody: { refreshToken: token || undefined } };
}

/** A token in the reply counts whatever else it says, since the old one has been spent. */
export function readRenewal<U>(
  option: string,
  reply: Reply,
  options: RestBackendOptions<U>,
): LifecycleTokens {
  const verdict = judge(reply, { endpoint: 'refresh', cookie: !!options.cookie });
  const saysOtherwise = verdict !== 'doubt';
  if (!reply.ok || (options.cookie === 'session' && saysOtherwise)) {
    throw failureOf(option, reply, verdict);
  }
  try {
    return tokensIn(reply, options);
  } catch (error) {
    if (saysOtherwise) throw failureOf(option, reply, verdict);
    throw error instanceof AuthError ? judged(error, reply, verdict) : error;
  }
}
