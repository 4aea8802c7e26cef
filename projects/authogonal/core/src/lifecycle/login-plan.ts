import { AuthError, configError } from '../errors/auth-error';
import type { UserCredentials } from '../services/credentials';
import type { AuthChallengeResponse, UserAuthenticator } from '../services/responses';
import type { Context } from './context';
import type { LoginPlan } from './login-run';

/** Finds the back end that takes these credentials. */
export function planLogin<U>(
  context: Context<U>,
  { credentialType, credentials }: UserCredentials,
): LoginPlan<U> {
  if (credentialType === 'challenge') {
    const { challenged } = context.tab;
    if (challenged && context.hub.getState().challenge) return challenged;
    throw new AuthError('login-cancelled', 'No login is waiting for an answer.');
  }

  for (const backend of context.backends) {
    const authenticator = backend.authenticators?.[credentialType] as
      UserAuthenticator<U> | undefined;
    if (!authenticator?.authenticate) continue;
    const { remember } = (credentials ?? {}) as { remember?: boolean };
    return { backend, credentialType, remember, send: (copy) => authenticator.authenticate(copy) };
  }
  throw configError('authenticators', `has nothing for the credential type "${credentialType}"`);
}

/** The same login, whose next step is the answer to this challenge. */
export function planAnswer<U>(
  plan: LoginPlan<U>,
  response: AuthChallengeResponse<U>,
): LoginPlan<U> {
  return {
    ...plan,
    send: (answer) => response.verify((answer as UserCredentials<'challenge'>).credentials.answer),
  };
}
