import type { GivenTokens, LifecycleTokens } from './tokens';

/** What a person types into a login form. */
export interface PasswordCredentials {
  userId: string;
  password: string;
  /** Whether the session continues after a browser restart. Default: false. */
  remember?: boolean;
  /**
   * More JSON fields, such as a captcha or a tenant. Authogonal protects them as it protects the
   * password.
   */
  extra?: Record<string, unknown>;
}

/**
 * Maps each credential type to its JSON data. To add a type, extend this interface in
 * `declare module 'authogonal/core'`. A `remember` field in the data has the same meaning as in a
 * password login.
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
 * Makes credentials from tokens that the app got with its own call, such as a sign-up, a magic link
 * or a passkey. Log in with them to start a session. If you pass `user`, Authogonal does not have
 * to load the user.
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

/**
 * Makes credentials that answer the state's `challenge`, for example with a one-time code. Log in
 * with them to continue.
 */
export function createChallengeAnswer(answer: string): UserCredentials<'challenge'> {
  return { credentialType: 'challenge', credentials: { answer } };
}
