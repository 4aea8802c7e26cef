export interface PasswordCredentials {
  userId: string;
  password: string;
  /** Whether the session outlives a browser restart. Default: false. */
  remember?: boolean;
}

/**
 * Maps each credential type to its JSON data. Add one by declaration merging in
 * `declare module 'authogonal/core'`. A `remember` field in the data means what it does for passwords.
 */
export interface UserCredentialsDefinition {
  password: PasswordCredentials;
  challenge: { answer: string };
}

export type CredentialType = keyof UserCredentialsDefinition;

export type UserCredentials<T extends CredentialType = CredentialType> = {
  [K in T]: { credentialType: K; credentials: UserCredentialsDefinition[K] };
}[T];

export function createLoginCredentials({
  userId,
  password,
  remember = false,
}: PasswordCredentials): UserCredentials<'password'> {
  return { credentialType: 'password', credentials: { userId, password, remember } };
}

/** Log in with these to answer the challenge that the state shows. */
export function createChallengeAnswer(answer: string): UserCredentials<'challenge'> {
  return { credentialType: 'challenge', credentials: { answer } };
}
