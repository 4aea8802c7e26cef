/** Later releases may add codes, so keep a default branch. */
export type AuthErrorCode =
  | 'invalid-credentials'
  | 'session-expired'
  | 'session-changed'
  | 'unavailable'
  | 'invalid-reply'
  | 'invalid-config'
  | 'idle-timeout'
  | 'login-cancelled'
  | 'provider-error';

/** An error as plain data, the way events and the state carry it. */
export interface AuthErrorInfo {
  readonly code: AuthErrorCode;
  readonly message: string;
}

/** What Authogonal throws. It never has a `cause`, since a server's error can hold tokens. */
export class AuthError extends Error {
  override readonly name = 'AuthError';

  constructor(
    readonly code: AuthErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** Throw this from a service to say that the server refused the credentials or the token. */
export class AuthRejection extends Error {
  override readonly name = 'AuthRejection';
}

export function configError(option: string, problem: string): AuthError {
  return new AuthError('invalid-config', `Authogonal: ${option} ${problem}.`);
}

export function sessionChanged(): AuthError {
  return new AuthError('session-changed', 'The session changed before the request was sent.');
}

export function toErrorInfo({ code, message }: AuthErrorInfo): AuthErrorInfo {
  return { code, message };
}

export function isOutage(error: AuthErrorInfo | null): boolean {
  return error?.code === 'unavailable' || error?.code === 'invalid-reply';
}
