import type { GivenTokens, LifecycleTokens } from './tokens';

/** What a person types into a login form. */
export interface PasswordCredentials {
  userId: string;
  password: string;
  /** Whether the session outlives a browser restart. Default: false. */
  remember?: boolean;
  /** Further JSON fields, such as a captcha or a tenant. As secret as the password. */
  extra?: Record<string, unknown>;
}

/**
 * Maps each credential type to its JSON data. Add one by declaration merging in
 * `declare module 'authogonal/core'`. A `remember` field in the data means what it does for passwords.
 */
export interface UserCredentialsDefinition {
  password: PasswordCredentials;
  challenge: { answer: string };
  'authogonal:tokens': { tokens: LifecycleTokens; user?: unknown; remember?: boolean };
}

/** The name of a kind of login. */
export type CredentialType = keyof UserCredentialsDefinition;

/** What a login takes: a credential type with its data. */
export type UserCredentials<T extends CredentialType = CredentialType> = {
  [K in T]: { credentialType: K; credentials: UserCredentialsDefinition[K] };
}[T];

/** Credentials for a password login. */
export function createLoginCredentials({
  userId,
  password,
  remember = false,
  extra,
}: PasswordCredentials): UserCredentials<'password'> {
  const credentials = { userId, password, remember, ...(extra && { extra }) };
  return { credentialType: 'password', credentials };
}

/**
 * Log in with these to start a session from tokens that the app got by a call of its own, such as a
 * sign-up, a magic link or a passkey. Giving the `user` saves the call for one.
 */
export function createTokenCredentials(
  tokens: GivenTokens,
  { user, remember }: { user?: unknown; remember?: boolean } = {},
): UserCredentials<'authogonal:tokens'> {
  return {
    credentialType: 'authogonal:tokens',
    credentials: { tokens: tokens as LifecycleTokens, user, remember },
  };
}

/** Log in with these to answer the challenge that the state shows. */
export function createChallengeAnswer(answer: string): UserCredentials<'challenge'> {
  return { credentialType: 'challenge', credentials: { answer } };
}
