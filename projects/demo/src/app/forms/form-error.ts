import { HttpErrorResponse } from '@angular/common/http';
import { WebAuthnError } from '@simplewebauthn/browser';
import { AuthError, type AuthErrorInfo } from 'authogonal';
import { readErrorReply } from 'authogonal/rest';

/** A failure as the person at a form should read it. */
export type FormError = Pick<AuthErrorInfo, 'message' | 'fields' | 'retryAfter'>;

const NO_ANSWER: FormError = { message: 'The server is not answering. Try again later.' };
const UNEXPECTED: FormError = { message: 'Something went wrong. Try again later.' };

/** For `auth.error()`, which may also hold a fault of start-up that is worded for a developer. */
export function fromAuthError(error: AuthErrorInfo): FormError {
  switch (error.code) {
    case 'unavailable':
      return NO_ANSWER;
    case 'invalid-reply':
    case 'invalid-config':
      return UNEXPECTED;
    default:
      return error;
  }
}

/** For whatever the app's own calls throw. */
export function fromFailure(failure: unknown): FormError {
  if (failure instanceof AuthError) return fromAuthError(failure);
  if (failure instanceof WebAuthnError) return fromPasskeyError(failure);
  if (!(failure instanceof HttpErrorResponse)) {
    console.error(failure);
    return UNEXPECTED;
  }
  const { error, status, headers } = failure;
  const isRefusal = status >= 400 && status < 500;
  return isRefusal ? readErrorReply(error, { status, headers }) : NO_ANSWER;
}

function fromPasskeyError({ code }: WebAuthnError): FormError {
  const isKnown = code === 'ERROR_AUTHENTICATOR_PREVIOUSLY_REGISTERED';
  return { message: isKnown ? 'This device has your passkey already.' : 'No passkey was used.' };
}
