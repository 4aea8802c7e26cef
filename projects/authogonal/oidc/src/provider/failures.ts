import { AuthError, type ApiResponse } from 'authogonal/core';

/** These say nothing about the token, although they come with a status that would erase it. */
const NOT_THE_TOKENS_FAULT =
  /^(use_dpop_nonce|invalid_dpop_proof|temporarily_unavailable|server_error)$/;

export function challengeErrorOf({ headers }: ApiResponse): string | undefined {
  return /\berror\s*=\s*"?(\w+)/.exec(headers.get('www-authenticate') ?? '')?.[1];
}

/** A refusal's OAuth error code. Its description is left out, since some providers quote the token. */
export async function errorCodeOf(response: Response): Promise<string> {
  const { error } = await bodyOf(response);
  const code = challengeErrorOf(response) ?? error;
  return typeof code === 'string' && /^[a-z_]{1,40}$/.test(code) ? code : '';
}

/** A look at a reply that oauth4webapi has yet to validate. */
export async function bodyOf(response: Response): Promise<Record<string, unknown>> {
  return {
    ...(await response
      .clone()
      .json()
      .catch(() => undefined)),
  };
}

/** Throws a refusal with the `status` and `headers` by which the core tells rejection from outage. */
export async function requireSuccess(response: Response, request: string): Promise<void> {
  if (response.ok) return;
  const { status, headers } = response;
  const code = await errorCodeOf(response);
  const message = `The sign-in provider refused the ${request} (${code || status}).`;
  throw NOT_THE_TOKENS_FAULT.test(code)
    ? Object.assign(new AuthError('unavailable', message), { headers })
    : Object.assign(new AuthError('provider-error', message), { headers, status });
}

/** oauth4webapi's messages name the failed check and quote no value. The `cause` stays behind. */
export function invalidReply({ message }: Error): never {
  throw new AuthError('invalid-reply', `The sign-in provider's reply is not valid: ${message}.`);
}
