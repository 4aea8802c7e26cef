import { advice } from '../../errors/advice';
import { AuthError, configError } from '../../errors/auth-error';
import { CALL_LIMIT, PERSON_LIMIT, WAIT_LIMIT } from '../../platform/limits';
import { tokenBackend } from '../../services/backend';
import type { UserCredentials } from '../../services/credentials';
import type { AuthChallengeResponse, UserAuthenticator } from '../../services/responses';
import type { Context } from '../context/context';
import type { SessionBackend } from '../context/cookie-session';
import type { LoginPlan } from '../context/login-run';

const PASSWORD_LIMIT = WAIT_LIMIT * 2;

/** Finds the back end that takes these credentials. */
export function planLogin<U>(context: Context<U>, given: UserCredentials): LoginPlan<U> {
  const credentialType: string = given.credentialType;
  if (credentialType === 'challenge') {
    const { challenged } = context.tab;
    if (challenged && context.hub.getState().challenge) return challenged;
    throw new AuthError('login-cancelled', 'No login is waiting for an answer.');
  }

  const [backend, authenticator] = findAuthenticator(context.backends, given);
  const plan: LoginPlan<U> = {
    backend,
    credentialType,
    remember: (given.credentials as { remember?: boolean } | null)?.remember,
    isUnrepeatable: !!authenticator.ɵunrepeatable,
    isAnswered: !!authenticator.ɵunrepeatable || credentialType === 'cookie',
    restarts: !!authenticator.ɵrestarts,
    // An app's own credential type may wait for the person, as a passkey does.
    timeLimit: credentialType === 'password' ? PASSWORD_LIMIT : CALL_LIMIT,
    send: (credentials) => authenticator.authenticate(credentials),
    cancel: () => authenticator.ɵcancel?.(),
  };

  const demand = context.tab.reauthentication?.demand();
  if (!demand || !authenticator.ɵauthenticateAgain) return plan;
  return {
    ...plan,
    timeLimit: PERSON_LIMIT,
    send: (credentials) => authenticator.ɵauthenticateAgain!(credentials, demand),
  };
}

/** The same login, whose next step is the answer to this challenge. */
export function planAnswer<U>(
  plan: LoginPlan<U>,
  response: AuthChallengeResponse<U>,
): LoginPlan<U> {
  return {
    ...plan,
    timeLimit: PASSWORD_LIMIT,
    send: (answer) => response.verify((answer as UserCredentials<'challenge'>).credentials.answer),
  };
}

function findAuthenticator<U>(
  backends: readonly SessionBackend<U>[],
  given: UserCredentials,
): [SessionBackend<U>, UserAuthenticator<U>] {
  if (given.credentialType === 'authogonal:tokens') {
    const { tokens, user } = given.credentials;
    const response = { authOutcome: 'success', tokens, user: user as U } as const;
    return [tokenBackend(backends), { authenticate: () => response, ɵunrepeatable: true }];
  }
  const type = given.credentialType;
  for (const backend of backends) {
    const authenticator = backend.authenticators?.[type] as UserAuthenticator<U> | undefined;
    if (authenticator?.authenticate) return [backend, authenticator];
  }
  throw configError('authenticators', advice(`has nothing for the credential type "${type}"`));
}
