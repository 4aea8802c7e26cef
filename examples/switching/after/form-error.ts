import type { HttpErrorResponse } from '@angular/common/http';
import { readErrorReply } from 'authogonal/rest';
import type { FormError } from '../shared/error-list';

export function toFormError(failure: unknown): FormError {
  const reply = failure as HttpErrorResponse;
  return readErrorReply(reply.error, reply);
}
